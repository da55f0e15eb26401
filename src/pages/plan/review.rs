//! A plan's counts and filters, and what can be done with it.

use std::sync::Arc;

use leptos::prelude::*;

use super::table::PlanTable;
use crate::browser::text::lower_nfkd;
use crate::browser::{clock, download};
use crate::model::fleet::Fleet;
use crate::model::instance::user::User;
use crate::model::plan::{Action, MAX_CREATES, Plan, Step, report};
use crate::model::text::{counted, fold, grouped, tidy};
use crate::state::State;
use crate::state::batch::Stage;
use crate::ui::{Button, CountFilter, ErrorNotice, Icon, Kind, TextField, text};

/// Makes the plan for a list, so that it follows the list and can be checked against a fresh one.
pub type Planner = Arc<dyn Fn(&Fleet, &User) -> Plan + Send + Sync>;

#[component]
pub fn Review(planner: Planner) -> impl IntoView {
    let State { clients, session, batch, .. } = State::get();
    let planner = StoredValue::new(planner);
    let plan_for = move |fleet: &Fleet| planner.read_value()(fleet, &session.user());
    let plan = Memo::new(move |_| plan_for(&clients.fleet.get()));
    let (only, search, refusal) =
        (RwSignal::new(None), RwSignal::new(String::new()), RwSignal::default());
    let shown = Memo::new(move |_| {
        let (only, search) = (only.get(), fold(&tidy(&search.read()), lower_nfkd));
        let passes = |step: &&Arc<Step>| {
            only.is_none_or(|only| step.action == only)
                && (search.is_empty() || fold(&step.name, lower_nfkd).contains(&search))
        };
        plan.read().steps.iter().filter(passes).cloned().collect::<Vec<_>>()
    });
    let count = move |action: Action| {
        view! {
            <CountFilter
                count=move || plan.read().count(action)
                is_on=move || only.get() == Some(action)
                on_change=move |is_on: bool| only.set(is_on.then_some(action))
            >
                {action.label()}
            </CountFilter>
        }
    };
    let creates = Memo::new(move |_| plan.read().orders().count());
    let may_apply = move || (1..=MAX_CREATES).contains(&creates.get());
    let save = move |()| {
        download::save(&format!("oauth-plan-{}.csv", clock::today()), &report::csv(&plan.read()));
    };
    view! {
        <section class="list" aria-label="The plan">
            <div class="plan-summary">
                <p
                    id="apply-note"
                    class="grow"
                    role="status"
                    prop:textContent=text(move || consequence(&plan.read()))
                ></p>
                <Button label="Download plan" look="ghost" icon=Icon::Download on_click=save />
                <Button
                    label="Apply plan"
                    look="primary"
                    described_by="apply-note"
                    is_disabled=move || !may_apply()
                    is_busy=move || !matches!(*batch.stage.read(), Stage::Idle)
                    on_click=move |()| batch.apply(plan.get(), plan_for, refusal)
                />
            </div>
            <ErrorNotice title="Nothing was created" message=refusal />
            <div class="toolbar">
                <TextField
                    label="Search the plan"
                    kind=Kind::Search
                    placeholder="Search by name"
                    value=search
                    on_input=move |typed| search.set(typed)
                />
                <ul class="counts" aria-label="Counts">
                    {Action::ALL.map(count).collect_view()}
                </ul>
            </div>
            <PlanTable steps=shown />
        </section>
    }
}

/// What applying does, or why it cannot.
fn consequence(plan: &Plan) -> String {
    let creating = match plan.orders().count() {
        0 => "There is nothing to create.".into(),
        count if count > MAX_CREATES => format!(
            "That is {}. One run creates at most {}, since their secrets are only in memory: apply \
             it in smaller parts.",
            counted(count, "client"),
            grouped(MAX_CREATES as u64)
        ),
        count => format!("Applying creates {}, and deletes none.", counted(count, "client")),
    };
    match plan.count(Action::Error) + plan.count(Action::Ambiguous) {
        0 => creating,
        skipped => format!("{creating} It skips {} in error or in doubt.", counted(skipped, "row")),
    }
}

//! A plan's summary, filters and buttons.

use std::sync::Arc;

use leptos::prelude::*;

use super::table::PlanTable;
use crate::browser::language::collate;
use crate::browser::{clock, download};
use crate::i18n::{number, sentences};
use crate::model::fleet::Fleet;
use crate::model::plan::{Action, MAX_CREATES, Plan, Step, report};
use crate::model::text::{collated, fold, tidy};
use crate::pages::inventory::SaveToInventory;
use crate::pages::requests::progress::Waiting;
use crate::state::State;
use crate::state::import::plan_run::{ApplyError, PlanRun, Stage};
use crate::state::work::Work;
use crate::ui::{
    Button, CountFilter, ErrorNotice, Icon, Kind, Look, Notice, TextField, Tone, ViewTask,
    kept_signal, live, note_line, text_of,
};

/// Builds the plan from a client list. A function is passed around instead of a plan, so that the
/// plan can be rebuilt when the list changes and checked against a fresh list before it is applied.
pub type Planner = Arc<dyn Fn(&Fleet) -> Plan + Send + Sync>;

/// The summary element is rendered before there is a plan, so that screen readers announce its text
/// when it appears.
#[component]
pub fn Review(planner: Signal<Option<Planner>>, #[prop(optional)] has_file: bool) -> impl IntoView {
    let State { clients, session, .. } = State::get();
    let plan_run = Work::get().plan_run;
    let plan_for =
        move |fleet: &Fleet| planner.get().map(|planner| planner(fleet)).unwrap_or_default();
    let plan = Memo::new(move |_| plan_for(&clients.fleet()));
    let summary = text_of(move || planner.get().map(|_| consequence(&plan.read())));
    let foreign_warning = tr!(
        "This file seems to come from another instance, because none of its client IDs exists here."
    );
    let is_foreign = Memo::new(move |_| plan.read().is_foreign);
    let applying = Applying { plan_run, task: ViewTask::new(), refusal: kept_signal(None) };
    let apply = move |()| applying.start(plan.get(), plan_for);
    // When the file changes, cancel a pending "Apply plan". `content` also resets the filters and
    // the selection.
    Effect::watch(move || planner.track(), move |_, _, _| applying.cancel(), false);
    let content = move || {
        planner.get()?;
        Some(view! {
            <Waiting is_pending=move || applying.task.is_pending() />
            <ErrorNotice
                title=tr!("Nothing was created")
                message=text_of(move || applying.refusal.get())
            />
            <DeletionBlockedNotice plan />
            <FilteredPlan plan />
        })
    };
    view! {
        <section class="list" aria-label=tr!("The plan")>
            <div class="plan-summary">
                <p id="apply-note" class="grow" role="status" prop:textContent=summary></p>
                <Show when=move || planner.get().is_some()>
                    <span class="hint" translate="no">
                        {session.instance().host().to_owned()}
                    </span>
                    {has_file.then(|| view! { <SaveToInventory /> })}
                    <Actions plan applying on_apply=apply />
                </Show>
                {live(move || {
                    is_foreign
                        .get()
                        .then(|| {
                            note_line(Tone::Warning, foreign_warning.into()).attr("role", "alert")
                        })
                })}
            </div>
            {live(content)}
        </section>
    }
}

/// The state between the click on "Apply plan" and the start of the run, while the plan is checked
/// against a fresh list.
#[derive(Clone, Copy)]
struct Applying {
    plan_run: PlanRun,
    task: ViewTask,
    refusal: RwSignal<Option<ApplyError>>,
}

impl Applying {
    fn start(self, shown: Plan, plan_for: impl FnOnce(&Fleet) -> Plan + 'static) {
        self.refusal.set(None);
        self.task.start(async move {
            self.refusal.set(self.plan_run.apply(&shown, plan_for).await.err())
        });
    }

    fn cancel(self) {
        self.task.cancel();
        self.refusal.set(None);
    }
}

#[component]
fn Actions(
    plan: Memo<Plan>,
    applying: Applying,
    #[prop(into)] on_apply: Callback<()>,
) -> impl IntoView {
    let Work { plan_run, planning, .. } = Work::get();
    let session = State::get().session;
    let may_apply = Memo::new(move |_| (1..=MAX_CREATES).contains(&plan.read().creates().count()));
    let save = move |()| {
        download::save(
            &format!("oauth-plan-{}.csv", clock::today()),
            &report::csv(&plan.read(), &session.provenance()),
        );
    };
    view! {
        <Show when=move || planning.can_undo_replace(&plan.read())>
            <Button
                label=tr!("Undo “Replace selected”")
                look=Look::Ghost
                on_click=move |()| planning.undo_replace()
            />
        </Show>
        <Button label=tr!("Download plan") look=Look::Ghost icon=Icon::Download on_click=save />
        <Button
            label=tr!("Apply plan")
            look=Look::Primary
            described_by="apply-note"
            is_disabled=move || !may_apply.get()
            is_busy=move || applying.task.is_pending() || plan_run.stage() != Stage::Idle
            on_click=on_apply
        />
    }
}

#[component]
fn DeletionBlockedNotice(plan: Memo<Plan>) -> impl IntoView {
    let doubt = Memo::new(move |_| plan.read().doubt);
    live(move || {
        let title = tr!("Fix the file before you delete clients from this plan");
        let message = doubt.get()?.to_string();
        Some(view! { <Notice tone=Tone::Warning title message /> })
    })
}

#[component]
fn FilteredPlan(plan: Memo<Plan>) -> impl IntoView {
    let only = kept_signal(None);
    let search = kept_signal(String::new());
    let steps = Memo::new(move |_| in_screen_order(&plan.read()));
    let shown = Memo::new(move |_| {
        let only = only.get();
        let search = fold(&tidy(&search.read()));
        let passes = |step: &&Arc<Step>| {
            only.is_none_or(|only| step.action == only)
                && (search.is_empty() || is_found(step, &search))
        };
        steps.read().iter().filter(passes).cloned().collect::<Vec<_>>()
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
    view! {
        <div class="toolbar">
            <TextField
                label=tr!("Search the plan")
                kind=Kind::Search
                placeholder=tr!("Search by name, cluster, owner or note")
                value=search
                on_input=move |typed| search.set(typed)
            />
            <ul class="counts" aria-label=tr!("Counts")>
                {Action::ALL.map(count).collect_view()}
            </ul>
        </div>
        <PlanTable plan steps=shown />
    }
}

/// The rows that need attention, in the file's order. Then the clients that no row matches, sorted
/// by name, and last the other rows.
fn in_screen_order(plan: &Plan) -> Vec<Arc<Step>> {
    let (rows, others): (Vec<_>, Vec<_>) =
        plan.steps.iter().cloned().partition(|step| step.line.is_some());
    if rows.is_empty() {
        return others;
    }
    let (notable, settled): (Vec<_>, Vec<_>) =
        rows.into_iter().partition(|step| step.needs_attention());
    let (changed, remarked): (Vec<_>, Vec<_>) =
        notable.into_iter().partition(|step| step.action != Action::Unchanged);
    [changed, collated(others, |step| &step.name, collate), remarked, settled].concat()
}

fn is_found(step: &Step, search: &str) -> bool {
    let cluster = step.destination.as_ref().and_then(|destination| destination.cluster.as_ref());
    let mut names = [&step.name, &step.facts.owner, &step.facts.note]
        .into_iter()
        .chain(cluster.map(|cluster| &cluster.name));
    names.any(|name| fold(name).contains(search))
}

/// Says what applying the plan will do, or why the plan cannot be applied.
fn consequence(plan: &Plan) -> String {
    let creating = match plan.creates().count() {
        0 => tr!("There is nothing to create.").into(),
        count if count > MAX_CREATES => tr!(
            "This plan would create {total} clients. The limit is {most} at a time, because new \
             secrets are kept only in memory. Split the file, or select fewer clients.",
            total = number(count),
            most = number(MAX_CREATES)
        ),
        count => tr!("This plan creates {count} client and deletes none."
            | "This plan creates {count} clients and deletes none." % count),
    };
    match plan.count(Action::Error) + plan.count(Action::Ambiguous) {
        0 => creating,
        skipped => sentences([
            creating,
            tr!("{count} row marked Error or Ambiguous will be skipped."
                | "{count} rows marked Error or Ambiguous will be skipped." % skipped),
        ]),
    }
}

//! A plan, with the sentence that says what "Apply plan" will do.

use super::certificates::Certificates;
use super::destination::DefaultFormat;
use super::row::cells;
use crate::browser::language::collate;
use crate::model::order::OrderBy;
use crate::model::plan::{Action, MAX_CREATES, Plan, Step, report};
use crate::model::text::collated;
use crate::pages::inventory::SaveToInventory;
use crate::pages::prelude::*;
use crate::pages::requests::progress::{ListButton, Waiting};
use crate::pages::table::{Listing, Selecting, Table};
use crate::state::import::plan_run::Stage;
use crate::state::import::planning::Planner;

/// The summary element is rendered before there is a plan, so that screen readers announce its text
/// when it appears.
#[component]
pub fn Review(planner: Planner, #[prop(optional)] has_file: bool) -> impl IntoView {
    let State { clients, session, .. } = State::get();
    let Work { plan_run, writes, .. } = Work::get();
    let has_plan = Memo::new(move |_| clients.status().is_loaded && planner.rows.read().is_some());
    let plan = Memo::new(move |_| match has_plan.get() {
        true => planner.plan(&clients.fleet()),
        false => Plan::default(),
    });
    let listing = Listing::new(move || in_screen_order(&plan.read()));
    let to_apply = Memo::new(move |_| {
        listing
            .shown
            .read()
            .iter()
            .filter(|step| step.planned.is_some())
            .cloned()
            .collect::<Vec<_>>()
    });
    let (task, refusal) = (ViewTask::new(), kept_signal(None));
    let apply = move |()| {
        refusal.set(None);
        let steps = to_apply.get();
        task.start(async move {
            match plan_run.apply(&steps, |fleet| planner.plan(fleet)).await {
                Ok(()) => planner.choices.write().note_applied(&steps),
                Err(error) => refusal.set(Some(error)),
            }
        });
    };
    let start_over = move || {
        task.cancel();
        refusal.set(None);
        listing.show_all();
    };
    Effect::watch(move || planner.rows.track(), move |_, _, _| start_over(), false);
    // The download is evidence, so it needs a fresh, whole list.
    let save = move || async move {
        let list = writes.read_whole_list().await?;
        let text = untrack(|| report::csv(&planner.plan(&list.fleet), &session.provenance()));
        download::save(&format!("oauth-plan-{}.csv", clock::today()), &text);
        Ok(())
    };
    let summary =
        text_of(move || has_plan.get().then(|| consequence(&plan.read(), &to_apply.read())));
    view! {
        <Certificates plan is_attached=has_file />
        <section class="list" aria-label=tr!("The plan")>
            <div class="plan-summary">
                <p id="apply-note" class="grow" role="status" prop:textContent=summary></p>
                <Show when=move || has_plan.get()>
                    <span class="hint" translate="no">
                        {session.instance().host().to_owned()}
                    </span>
                    <DefaultFormat planner />
                    {has_file.then(|| view! { <SaveToInventory /> })}
                    <ListButton label=tr!("Download plan") action=save size=Size::default() />
                    <Button
                        label=tr!("Apply plan")
                        look=Look::Primary
                        described_by="apply-note"
                        is_disabled=move || !(1..=MAX_CREATES).contains(&to_apply.read().len())
                        is_busy=move || task.is_pending() || plan_run.stage() != Stage::Idle
                        on_click=apply
                    />
                    <UnreadRow plan />
                </Show>
            </div>
            <Show when=move || has_plan.get()>
                <Waiting is_pending=move || task.is_pending() />
                <ErrorNotice
                    title=tr!("Nothing was created")
                    message=text_of(move || refusal.get())
                />
                <Steps planner listing />
            </Show>
        </section>
    }
}

#[component]
fn Steps(planner: Planner, listing: Listing<Arc<Step>>) -> impl IntoView {
    let select = move |(steps, is_selected): (Vec<Arc<Step>>, bool)| {
        let chosen = steps.iter().map(|step| (step.number, is_selected));
        planner.choices.write().selected.extend(chosen);
    };
    let selecting = Selecting {
        all_label: tr!("Select all that can get a new client"),
        is_selected: Callback::new(|step: Arc<Step>| step.is_selected == Some(true)),
        select: Callback::new(select),
    };
    let headings = vec![
        ("action", tr!("Action")),
        ("name", tr!("Name")),
        ("", tr!("Settings")),
        ("destination", tr!("Destination")),
        ("details", tr!("Details")),
    ];
    view! {
        <Table
            listing
            label=tr!("Plan")
            class="plan"
            search_label=tr!("Search the plan")
            headings
            cells=Callback::new(move |step| cells(step, planner))
            groups=[&Action::ALL.map(Action::label)[..], &[tr!("New ID")]].concat()
            selecting
        />
    }
}

#[component]
fn UnreadRow(plan: Memo<Plan>) -> impl IntoView {
    let position = Memo::new(move |_| {
        let has_left_overs = plan.read().steps.iter().any(|step| step.action == Action::NotInFile);
        plan.read().first_unread_row().filter(|_| has_left_overs)
    });
    live(move || {
        let words =
            tr!("{row} could not be read, so “Not in file” may be wrong.", row = position.get()?);
        Some(note_line(Tone::Warning, words))
    })
}

/// The rows that need attention, in the file's order. Then the clients that no row matches, sorted
/// by name, and last the other rows. A choice of the user's moves no row.
fn in_screen_order(plan: &Plan) -> Vec<Arc<Step>> {
    let those = |is_wanted: fn(&Step) -> bool| {
        plan.steps.iter().filter(|step| is_wanted(step)).cloned().collect::<Vec<_>>()
    };
    let changed = those(|step| {
        !matches!(step.proposed, Action::Unchanged | Action::Superseded | Action::NotInFile)
    });
    let left_over = those(|step| matches!(step.proposed, Action::Superseded | Action::NotInFile));
    let mut unchanged = those(|step| step.proposed == Action::Unchanged);
    unchanged.order_by(|step| !step.has_other_client());
    [changed, collated(left_over, |step| &step.name, collate), unchanged].concat()
}

/// Says what applying the plan will do, or why the plan cannot be applied.
fn consequence(plan: &Plan, to_apply: &[Arc<Step>]) -> String {
    let count =
        |is_counted: fn(&Step) -> bool| plan.steps.iter().filter(|step| is_counted(step)).count();
    let mut parts = vec![match to_apply.len() {
        0 => tr!("There is nothing to create.").into(),
        total if total > MAX_CREATES => tr!(
            "This plan would create {total} clients. The limit is {most} at a time, because new \
             secrets are kept only in memory. Split the file, or select fewer clients.",
            total = number(total),
            most = number(MAX_CREATES)
        ),
        total => tr!("This plan creates {count} client and deletes none."
            | "This plan creates {count} clients and deletes none." % total),
    }];
    if let hidden @ 1.. = count(|step| step.planned.is_some()).saturating_sub(to_apply.len()) {
        parts.push(tr!("{count} selected row is hidden by the search or the filter, and will be skipped."
            | "{count} selected rows are hidden by the search or the filter, and will be skipped." % hidden));
    }
    if let skipped @ 1.. = count(|step| matches!(step.action, Action::Error | Action::Ambiguous)) {
        parts.push(tr!("{count} row marked Error or Ambiguous will be skipped."
            | "{count} rows marked Error or Ambiguous will be skipped." % skipped));
    }
    sentences(parts)
}

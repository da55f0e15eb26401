//! A plan's table. Superseded and "Not in file" rows can be selected for deletion, and Unchanged
//! rows for replacement.

use std::sync::Arc;

use leptos::prelude::*;

use super::row::Row;
use crate::i18n::number;
use crate::model::plan::reason::Caution;
use crate::model::plan::{Plan, Step};
use crate::pages::clients::selection::{
    DeleteSelected, ReplaceSelected, Selection, selection_summary,
};
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Choice, Paging, live, text};

const ROWS_PER_PAGE: usize = 100;

/// The steps on screen, and which of them are selected.
#[derive(Clone, Copy)]
struct PlanRows {
    plan: Memo<Plan>,
    steps: Memo<Vec<Arc<Step>>>,
    selection: Selection,
}

/// What a row can be selected for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Delete,
    Replace,
}

impl Use {
    fn of(step: &Step, plan: &Plan) -> Option<Self> {
        if plan.deletable(step).is_some() {
            return Some(Self::Delete);
        }
        step.replaceable().map(|_| Self::Replace)
    }
}

/// The key includes the action that the user saw, so a row is deselected if a newer list changes
/// its action.
fn selection_key(step: &Step) -> Option<String> {
    Some(format!("{} {}", step.action.key(), step.client.as_ref()?.id))
}

impl PlanRows {
    /// What "Select all" selects. A row whose replacement has another role needs its own decision.
    fn offered(self, wanted: Use) -> Vec<Arc<Step>> {
        let mut steps = self.steps.get();
        let plan = self.plan.read();
        let is_doubtful = |step: &Step| {
            step.cautions.iter().any(|caution| matches!(caution, Caution::OtherRole(_)))
        };
        steps.retain(|step| Use::of(step, &plan) == Some(wanted) && !is_doubtful(step));
        steps
    }

    fn is_selected(self, step: &Step) -> bool {
        !self.selection.is_empty()
            && selection_key(step).is_some_and(|key| self.selection.has(&key))
    }

    /// Leaves out the rows that a search or a filter hides.
    fn selected_for(self, wanted: Use) -> Vec<Arc<Step>> {
        let plan = self.plan.read();
        let is_wanted =
            |step: &&Arc<Step>| self.is_selected(step) && Use::of(step, &plan) == Some(wanted);
        self.steps.read().iter().filter(is_wanted).cloned().collect()
    }

    fn set(self, steps: &[Arc<Step>], is_selected: bool) {
        let keys: Vec<_> = steps.iter().filter_map(|step| selection_key(step)).collect();
        self.selection.set(&keys, is_selected);
    }
}

#[component]
pub fn PlanTable(plan: Memo<Plan>, steps: Memo<Vec<Arc<Step>>>) -> impl IntoView {
    let clients = State::get().clients;
    let rows = PlanRows { plan, steps, selection: Selection::default() };
    let paging = Paging::new(ROWS_PER_PAGE, move || steps.read().len());
    let row = move |step: &Arc<Step>| {
        let selection_key = Use::of(step, &plan.read_untracked()).and_then(|_| selection_key(step));
        // A secret that this page has received is on screen.
        let fleet = clients.fleet();
        let entry = step.client.as_ref().and_then(|client| fleet.get(&client.id));
        let lacks_secret = entry.is_some_and(|entry| entry.unsaved.is_some() && !entry.is_new);
        view! { <Row step=step.clone() selection_key selection=rows.selection lacks_secret /> }
    };
    let page = move || paging.of(&steps.get()).iter().map(row).collect_view();
    view! {
        <table class="plan" aria-label=tr!("Plan") tabindex="-1" data-focus-fallback="">
            <thead>
                <tr>
                    <td class="select">
                        <SelectAll rows />
                    </td>
                    <th scope="col" class="action">
                        {tr!("Action")}
                    </th>
                    <th scope="col" class="name">
                        {tr!("Name")}
                    </th>
                    <th scope="col">{tr!("Settings")}</th>
                    <th scope="col">{tr!("Destination")}</th>
                    <th scope="col" class="details">
                        {tr!("Details")}
                    </th>
                </tr>
            </thead>
            <tbody>{live(page)}</tbody>
        </table>
        <Show when=move || steps.read().is_empty()>
            <p class="empty">{tr!("No rows to show.")}</p>
        </Show>
        {paging.pager(tr!("Pages of the plan"))}
        <SelectionBar rows />
    }
}

/// Selects rows for one `Use` only, so that the user cannot mistake a deletion for a replacement.
#[component]
fn SelectAll(rows: PlanRows) -> impl IntoView {
    let shown_use = Memo::new(move |_| {
        [Use::Delete, Use::Replace].into_iter().find(|own| !rows.offered(*own).is_empty())
    });
    live(move || {
        let own = shown_use.get()?;
        let label = match own {
            Use::Delete => tr!("Select all that can be deleted"),
            Use::Replace => tr!("Select all that can be replaced"),
        };
        let is_checked = move || rows.offered(own).iter().all(|step| rows.is_selected(step));
        let on_change = move |is_selected| rows.set(&rows.offered(own), is_selected);
        Some(view! { <Choice label hide_label=true is_checked on_change /> })
    })
}

fn summary(to_replace: usize, to_delete: usize, hidden: usize) -> String {
    if to_replace == 0 || to_delete == 0 || hidden > 0 {
        return selection_summary(to_replace + to_delete, hidden);
    }
    tr!(
        "{to_replace} selected to replace, and {to_delete} to delete",
        to_replace = number(to_replace),
        to_delete = number(to_delete)
    )
}

#[component]
fn SelectionBar(rows: PlanRows) -> impl IntoView {
    let Work { deletion, planning, .. } = Work::get();
    let to_delete = Memo::new(move |_| rows.selected_for(Use::Delete));
    let to_replace = Memo::new(move |_| rows.selected_for(Use::Replace));
    let count = move || to_delete.read().len() + to_replace.read().len();
    let summary = text(move || {
        let plan = rows.plan.read();
        let selected = plan
            .steps
            .iter()
            .filter(|step| rows.is_selected(step) && Use::of(step, &plan).is_some());
        summary(
            to_replace.read().len(),
            to_delete.read().len(),
            selected.count().saturating_sub(count()),
        )
    });
    let delete = move |()| {
        let steps = to_delete.get();
        let plan = rows.plan.read();
        deletion.ask_many(steps.iter().filter_map(|step| plan.deletable(step)).collect());
    };
    let replace = move |()| {
        let steps = to_replace.get();
        rows.set(&steps, false);
        planning.choose_to_replace(
            steps.iter().filter_map(|step| Some(step.replaceable()?.id.clone())).collect(),
        );
    };
    view! {
        <div class="selection-bar">
            <p aria-live="polite" prop:textContent=summary></p>
            <Show when=move || count() != 0>
                <div class="actions">
                    <Show when=move || !to_replace.read().is_empty()>
                        <ReplaceSelected on_click=replace />
                    </Show>
                    <Show when=move || !to_delete.read().is_empty()>
                        <DeleteSelected on_click=delete />
                    </Show>
                </div>
            </Show>
        </div>
    }
}

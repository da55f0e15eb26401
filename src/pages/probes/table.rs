//! The table of probes, with its filters and its selection.

use leptos::prelude::*;

use super::row::{Row, selection_key};
use crate::model::inventory::Probe;
use crate::model::navigation::Route;
use crate::model::plan::Rotation;
use crate::model::probes::{ProbeState, Survey, Surveyed};
use crate::model::text::{fold, tidy};
use crate::pages::clients::selection::{Selection, selection_summary};
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{
    Button, Choice, CountFilter, Icon, Kind, Look, Paging, Size, TextField, kept_signal, live, text,
};

const ROWS_PER_PAGE: usize = 100;

#[component]
pub fn ProbeTable(survey: Memo<Survey>) -> impl IntoView {
    let only = kept_signal(None);
    let search = kept_signal(String::new());
    let selection = Selection::default();
    let shown = Memo::new(move |_| {
        let only = only.get();
        let search = fold(&tidy(&search.read()));
        let passes = |row: &&Surveyed| {
            only.is_none_or(|only| row.state == only)
                && (search.is_empty() || is_found(row, &search))
        };
        survey.read().rows.iter().filter(passes).cloned().collect::<Vec<_>>()
    });
    let keys =
        Memo::new(move |_| shown.read().iter().filter_map(selection_key).collect::<Vec<_>>());
    let paging = Paging::new(ROWS_PER_PAGE, move || shown.read().len());
    let row = move |row: &Surveyed| view! { <Row row=row.clone() selection /> };
    let count = move |state: ProbeState| {
        view! {
            <CountFilter
                count=move || survey.read().rows.iter().filter(|row| row.state == state).count()
                is_on=move || only.get() == Some(state)
                on_change=move |is_on: bool| only.set(is_on.then_some(state))
            >
                {state.label()}
            </CountFilter>
        }
    };
    view! {
        <div class="list">
            <div class="toolbar">
                <TextField
                    label=tr!("Search the probes")
                    kind=Kind::Search
                    placeholder=tr!("Search by name or cluster")
                    value=search
                    on_input=move |typed| search.set(typed)
                />
                <ul class="counts" aria-label=tr!("Counts")>
                    {ProbeState::ALL.map(count).collect_view()}
                </ul>
            </div>
            <table class="plan probes" aria-label=tr!("Probes")>
                <thead>
                    <tr>
                        <td class="select">
                            <Show when=move || !keys.read().is_empty()>
                                <Choice
                                    label=tr!("Select all that can be rotated")
                                    hide_label=true
                                    is_checked=move || {
                                        keys.read().iter().all(|key| selection.has(key))
                                    }
                                    on_change=move |is_selected| {
                                        selection.set(&keys.get(), is_selected)
                                    }
                                />
                            </Show>
                        </td>
                        <th scope="col" class="action">
                            {tr!("State")}
                        </th>
                        <th scope="col">{tr!("Cluster and namespace")}</th>
                        <th scope="col">{tr!("Probe")}</th>
                        <th scope="col">{tr!("Secret and owner")}</th>
                        <th scope="col" class="details">
                            {tr!("Client")}
                        </th>
                    </tr>
                </thead>
                <tbody>
                    {live(move || paging.of(&shown.read()).iter().map(row).collect_view())}
                </tbody>
            </table>
            <Show when=move || shown.read().is_empty()>
                <p class="empty">{tr!("No rows to show.")}</p>
            </Show>
            {paging.pager(tr!("Pages of probes"))}
            <SelectionBar survey shown selection />
        </div>
    }
}

fn is_found(row: &Surveyed, search: &str) -> bool {
    let Probe { cluster, namespace, deployment, secret_name, client_id, target, .. } = &*row.probe;
    let name = row.entry.as_ref().map(|entry| &entry.client.name);
    let mut values = [cluster, namespace, deployment, secret_name, target].into_iter().chain(name);
    client_id.starts_with(search) || values.any(|value| fold(value).contains(search))
}

#[component]
fn SelectionBar(
    survey: Memo<Survey>,
    shown: Memo<Vec<Surveyed>>,
    selection: Selection,
) -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let planning = Work::get().planning;
    let is_selected =
        move |row: &&Surveyed| selection_key(row).is_some_and(|key| selection.has(&key));
    let selected =
        Memo::new(move |_| shown.read().iter().filter(is_selected).cloned().collect::<Vec<_>>());
    let summary = text(move || {
        let count = selected.read().len();
        selection_summary(
            count,
            survey.read().rows.iter().filter(is_selected).count().saturating_sub(count),
        )
    });
    let rotate = move |()| {
        planning.choose_to_rotate(Rotation::of_probes(&selected.read(), clients.fleet()));
        router.go(Route::Rotate);
    };
    view! {
        <div class="selection-bar">
            <p aria-live="polite" prop:textContent=summary></p>
            <Show when=move || !selected.read().is_empty()>
                <div class="actions">
                    <Button
                        label=tr!("Rotate selected")
                        look=Look::Primary
                        size=Size::Small
                        icon=Icon::Refresh
                        on_click=rotate
                    />
                </div>
            </Show>
        </div>
    }
}

//! The table of probes, and its selection.

use super::row::cells;
use crate::model::plan::Row;
use crate::model::probes::{ProbeState, Survey, Surveyed};
use crate::pages::clients::selection::{Selection, selection_summary};
use crate::pages::prelude::*;
use crate::pages::table::{Listing, Selecting, Table};

/// Probes that read one Secret are selected together.
fn selection_key(row: &Surveyed) -> String {
    row.probe.secret().join("\n")
}

#[component]
pub fn ProbeTable(survey: Memo<Survey>) -> impl IntoView {
    let Work { state, planning, .. } = Work::get();
    let listing = Listing::new(move || survey.read().rows.clone());
    let selection = Selection::default();
    let selected = move |rows: Memo<Vec<Surveyed>>| {
        let is_selected = |row: &&Surveyed| {
            row.may_rotate() && !selection.is_empty() && selection.has(&selection_key(row))
        };
        rows.read().iter().filter(is_selected).map(|row| row.probe.clone()).collect::<Vec<_>>()
    };
    let count = Memo::new(move |_| selected(listing.shown).len());
    let summary = text(move || {
        selection_summary(count.get(), selected(listing.all).len().saturating_sub(count.get()))
    });
    let rotate =
        move |()| planning.rotate(Row::of_probes(&selected(listing.shown), &state.clients.fleet()));
    let selecting = Selecting {
        all_label: tr!("Select all that can be rotated"),
        is_selected: Callback::new(move |row| selection.has(&selection_key(&row))),
        select: Callback::new(move |(rows, is_on): (Vec<_>, _)| {
            selection.set(&rows.iter().map(selection_key).collect::<Vec<_>>(), is_on)
        }),
    };
    let headings = vec![
        ("action", tr!("State")),
        ("", tr!("Cluster and namespace")),
        ("", tr!("Probe")),
        ("", tr!("Secret and owner")),
        ("details", tr!("Client")),
    ];
    view! {
        <div class="list">
            <Table
                listing
                label=tr!("Probes")
                class="plan probes"
                search_label=tr!("Search the probes")
                headings
                cells=Callback::new(|row: Memo<Surveyed>| live(move || cells(&row.read())))
                groups=ProbeState::ALL.map(ProbeState::label).into()
                selecting
            />
            <div class="selection-bar">
                <p aria-live="polite" prop:textContent=summary></p>
                <Show when=move || count.get() != 0>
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
        </div>
    }
}

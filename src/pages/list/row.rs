//! One place in the table. It keeps its elements and changes their text, because building a page
//! of rows anew takes longer than the two frames that a keystroke or a sort may.

use std::sync::Arc;

use leptos::prelude::*;

use super::selection::Selection;
use crate::model::fleet::Entry;
use crate::model::fleet::finding::Wording;
use crate::model::route::Route;
use crate::pages::shared::client_facts::{copyable_id, lines, token_lifetime};
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Choice, Icon, Time, text};

#[component]
pub fn Row(entry: Memo<Arc<Entry>>, selection: Selection) -> impl IntoView {
    let deletion = State::get().deletion;
    let read = move |spell: fn(&Entry) -> String| text(move || spell(&entry.get()));
    view! {
        <tr>
            <td class="tick">
                <Choice
                    label=read(|entry| format!("Select {}", entry.client.label()))
                    hide_label=true
                    is_checked=move || selection.has(&entry.get())
                    on_change=move |is_ticked| selection.set(&[entry.get()], is_ticked)
                />
            </td>
            <td class="name">
                <a href=read(|entry| Route::Client { id: entry.client.id.clone() }.href()) translate="no" dir="auto">
                    {read(|entry| entry.client.label().into())}
                </a>
                <span class="marks" title=read(|entry| findings(entry, |wording| wording.why, "\n"))>
                    {Icon::Warning.view()}
                    {read(|entry| findings(entry, |wording| wording.label, " · "))}
                </span>
            </td>
            <td class="id">
                {copyable_id(read(|entry| entry.client.id.clone()), read(|entry| format!("Copy ID of {}", entry.client.label())))}
            </td>
            <td class="role value" translate="no">{read(|entry| lines(&entry.roles))}</td>
            <td class="methods value">{read(|entry| lines(&entry.client.method_labels()))}</td>
            <td class="lifetime value">{read(|entry| token_lifetime(&entry.client))}</td>
            <td class="created"><Time at=move || entry.get().client.created_at /></td>
            <td class="row-actions">
                <Button
                    label=read(|entry| format!("Delete {}", entry.client.label()))
                    look="ghost icon-only small"
                    icon=Icon::Trash
                    on_click=move |()| deletion.ask(Target::One(entry.get().client.clone()))
                />
            </td>
        </tr>
    }
}

fn findings(entry: &Entry, part: fn(&Wording) -> &str, separator: &str) -> String {
    let parts: Vec<_> = entry.findings.iter().map(|finding| part(finding.wording())).collect();
    parts.join(separator)
}

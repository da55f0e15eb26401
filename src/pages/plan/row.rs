//! The cells for one step of a plan.

use super::destination::DestinationCell;
use crate::browser::language::local_time;
use crate::model::inventory::Facts;
use crate::model::plan::{Action, Note, Severity, Step};
use crate::pages::clients::facts::link_to;
use crate::pages::prelude::*;
use crate::pages::table::TableRow;
use crate::state::import::planning::Planner;

impl TableRow for Arc<Step> {
    fn key(&self) -> String {
        format!("{} {}", self.number, self.name)
    }

    fn texts(&self) -> Vec<&str> {
        let known = self.destination.as_ref().and_then(|own| Some(&own.cluster.as_ref()?.name));
        [&self.name, &self.facts.owner, &self.facts.note, &self.facts.cluster]
            .into_iter()
            .chain(known)
            .map(String::as_str)
            .collect()
    }

    fn groups(&self) -> [&'static str; 2] {
        [
            self.action.label(),
            if self.has_other_client() { tr!("New ID") } else { self.proposed.label() },
        ]
    }

    fn is_selectable(&self) -> bool {
        self.is_selected.is_some()
    }

    fn name(&self) -> String {
        self.name.clone()
    }
}

pub fn cells(step: Memo<Arc<Step>>, planner: Planner) -> AnyView {
    let tag = move || match step.read().action {
        Action::Create => "tag success",
        Action::Replace => "tag info",
        Action::Ambiguous | Action::Deleted => "tag warning",
        Action::Error => "tag error",
        Action::Unchanged | Action::Superseded | Action::NotInFile => "tag",
    };
    view! {
        <td class="action">
            <span class=tag prop:textContent=move || step.read().action.label()></span>
        </td>
        {live(move || (name(&step.read()), settings(&step.read())))}
        <DestinationCell step planner />
        <td class="details">{live(move || details(&step.read()))}</td>
    }
    .into_any()
}

fn name(step: &Step) -> impl IntoView + use<> {
    let name = full_name(&step.name);
    let name = match &step.client {
        Some(entry) => link_to(&entry.client, name),
        None => verbatim(name),
    };
    let Facts { owner, note, .. } = &*step.facts;
    let owner = (!owner.is_empty()).then(|| tr!("Owner: {owner}", owner = full_name(owner)));
    let remarks = [owner, (!note.is_empty()).then(|| full_name(note))].into_iter().flatten();
    let hint = |line: String| view! { <p class="hint" dir="auto" prop:textContent=line></p> };
    view! { <td class="name">{name} {remarks.map(hint).collect_view()}</td> }
}

fn settings(step: &Step) -> impl IntoView + use<> {
    let settings = step.settings().map(|settings| {
        let others = format!("{} · {}", settings.methods(), settings.lifetime());
        view! {
            <span translate="no">{settings.roles()}</span>
            " "
            <span class="hint">{others}</span>
        }
    });
    view! { <td class="settings">{settings}</td> }
}

fn details(step: &Step) -> Vec<AnyView> {
    let line = |note: &Note| match note.severity() {
        Severity::Warning => note_line(Tone::Warning, note.to_string()),
        Severity::Detail | Severity::Obstacle => view! { <p>{note.to_string()}</p> }.into_any(),
    };
    let due = step.due_at.map(|due_at| match due_at > clock::server_now() {
        true => tr!("Rotation is due on {time}.", time = local_time(due_at)),
        false => tr!("Rotation was due on {time}.", time = local_time(due_at)),
    });
    // The due date says the same as `Note::Due`.
    let notes = step.notes.iter().filter(|note| **note != Note::Due).map(line);
    notes.chain(due.map(|sentence| view! { <p>{sentence}</p> }.into_any())).collect()
}

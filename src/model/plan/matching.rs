//! Which client each row means: by ID, then by name, and never by a guess.
//!
//! A row stands for the newest version of its name, so "probe" goes on matching after a rotation
//! has left "probe-v2". Where the file also has a later version, the row's claim ends before it.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::file::Sheet;
use super::row::Row;
use super::step::differences;
use super::{Action, Order, Plan, Step};
use crate::model::client::draft::ADMINISTRATOR_ONLY;
use crate::model::client::role::ADMINISTRATOR;
use crate::model::fleet::name::Name;
use crate::model::fleet::query::{Column, Sort};
use crate::model::fleet::{Entry, Fleet};
use crate::model::instance::user::User;
use crate::model::text::tidy;

struct Wanted<'a> {
    row: &'a Row,
    name: Name,
    by_id: Option<&'a Arc<Entry>>,
    /// The client with its ID is as the row says.
    is_met_by_id: bool,
}

impl<'a> Wanted<'a> {
    fn new(row: &'a Row, fleet: &'a Fleet) -> Self {
        let id = tidy(&row.id);
        let by_id =
            [&row.id, &id, &id.to_ascii_lowercase()].into_iter().find_map(|id| fleet.get(id));
        let mut wanted = Self { row, name: fleet.name(&row.name), by_id, is_met_by_id: false };
        wanted.is_met_by_id =
            by_id.is_some_and(|entry| row.is_export_of(&entry.client) || wanted.is_met_by(entry));
        wanted
    }

    fn names(&self, entry: &Entry) -> bool {
        entry.name.stem == self.name.stem && entry.name.version >= self.name.version
    }

    fn is_met_by(&self, entry: &Entry) -> bool {
        self.names(entry)
            && self
                .row
                .order
                .as_ref()
                .is_ok_and(|order| differences(&order.client, &entry.client).is_empty())
    }
}

/// The rows of one name.
#[derive(Default)]
struct Namesakes {
    count: usize,
    /// The lines of those that their IDs do not settle.
    open_lines: Vec<usize>,
    /// The file's next version of this name, and its line.
    later: Option<(Option<u64>, usize)>,
}

struct Matcher<'a> {
    fleet: &'a Fleet,
    user: &'a User,
    lines_by_id: HashMap<&'a str, Vec<usize>>,
    names: HashMap<&'a Name, Namesakes>,
}

impl Plan {
    pub fn of_file(sheet: &Sheet, fleet: &Fleet, user: &User) -> Self {
        let rows: Vec<_> = sheet.rows.iter().map(|row| Wanted::new(row, fleet)).collect();
        let matcher = Matcher::new(&rows, fleet, user);
        let (mut steps, mut claimed) = (Vec::new(), HashSet::new());
        for wanted in &rows {
            let (step, claims) = matcher.step(wanted);
            steps.push(Arc::new(Step { line: Some(wanted.row.line), ..step }));
            claimed.extend(claims.into_iter().map(|entry| entry.client.id.as_str()));
        }
        let by_name = Sort { column: Column::Name, descending: false }.of(fleet).entries();
        let left = by_name.iter().filter(|entry| !claimed.contains(entry.client.id.as_str()));
        steps.extend(left.map(|entry| Arc::new(Step::left_over(entry))));
        Self { steps }
    }
}

impl<'a> Matcher<'a> {
    fn new(rows: &'a [Wanted], fleet: &'a Fleet, user: &'a User) -> Self {
        let mut matcher = Self { fleet, user, lines_by_id: HashMap::new(), names: HashMap::new() };
        for wanted in rows {
            if let Some(entry) = wanted.by_id {
                matcher.lines_by_id.entry(&entry.client.id).or_default().push(wanted.row.line);
            }
            let namesakes = matcher.names.entry(&wanted.name).or_default();
            namesakes.count += 1;
            namesakes.open_lines.extend((!wanted.is_met_by_id).then_some(wanted.row.line));
        }
        let mut in_order: Vec<_> =
            rows.iter().map(|wanted| (&wanted.name, wanted.row.line)).collect();
        in_order.sort_unstable();
        for ((name, _), (next, line)) in in_order.iter().zip(in_order.iter().skip(1)) {
            if let Some(namesakes) =
                matcher.names.get_mut(name).filter(|_| next.stem == name.stem && next != name)
            {
                namesakes.later = Some((next.version, *line));
            }
        }
        matcher
    }

    /// The clients of the newest version that the row can mean, and no other row has by ID.
    fn newest(&self, wanted: &Wanted<'a>, namesakes: &Namesakes) -> Vec<&'a Arc<Entry>> {
        let own_version =
            wanted.by_id.filter(|entry| wanted.names(entry)).map(|entry| entry.name.version);
        let mut candidates: Vec<_> = (self.fleet.named_or_later(&wanted.name))
            .take_while(|entry| {
                namesakes.later.is_none_or(|(version, _)| entry.name.version < version)
            })
            .filter(|entry| !self.lines_by_id.contains_key(entry.client.id.as_str()))
            .filter(|entry| own_version.is_none_or(|own| entry.name.version > own))
            .collect();
        let version = candidates.last().map(|entry| entry.name.version);
        candidates.retain(|entry| Some(entry.name.version) == version);
        candidates
    }

    /// The row's step, and the clients that it keeps from being offered for deletion.
    fn step(&self, wanted: &Wanted<'a>) -> (Step, Vec<&'a Arc<Entry>>) {
        let (row, alone) = (wanted.row, Namesakes::default());
        let namesakes = self.names.get(&wanted.name).unwrap_or(&alone);
        // One of a name's open rows claims for them all, so that many cost no more than one.
        let looks_further = namesakes.count == 1 || namesakes.open_lines.first() == Some(&row.line);
        let newest = if looks_further { self.newest(wanted, namesakes) } else { Vec::new() };
        let unchanged = |entry: &'a Arc<Entry>| {
            let details = (entry.name != wanted.name && wanted.names(entry))
                .then(|| format!("It is now “{}”.", entry.client.short_label()));
            let name = if row.name.is_empty() { entry.client.label() } else { &row.name };
            (
                Step {
                    client: Some(entry.client.clone()),
                    ..Step::new(Action::Unchanged, name, details.into_iter().collect())
                },
                vec![entry],
            )
        };
        let skipped = |action, details| {
            (
                Step::new(action, &row.name, details),
                newest.iter().copied().chain(wanted.by_id).collect(),
            )
        };
        let other_line = |lines: &[usize]| lines.iter().copied().find(|line| *line != row.line);
        if let Some(line) = wanted
            .by_id
            .and_then(|entry| other_line(self.lines_by_id.get(entry.client.id.as_str())?))
        {
            return skipped(
                Action::Ambiguous,
                vec![format!("Line {line} has the same client ID. Keep one of the two.")],
            );
        }
        let met = match newest.as_slice() {
            [entry] if wanted.is_met_by(entry) && namesakes.open_lines.len() < 2 => Some(*entry),
            _ => wanted.by_id.filter(|_| wanted.is_met_by_id),
        };
        let order = match (met, &row.order) {
            (Some(entry), _) => return unchanged(entry),
            (None, Err(errors)) => return skipped(Action::Error, errors.clone()),
            (None, Ok(order)) => order,
        };
        let old = newest.first().copied().or(wanted.by_id);
        let name = self.name_for(wanted, old);
        let doubt = match (other_line(&namesakes.open_lines), namesakes.later) {
            (Some(line), _) => format!(
                "Line {line} has the same name. Give each row its client ID, or a name of its own."
            ),
            _ if newest.len() > 1 => format!(
                "{} clients have this name. Add the column clientId to say which one is meant.",
                newest.len()
            ),
            (_, Some((_, line))) if name != row.name => format!(
                "It differs from its client, and a twin would pass for the later version on line \
                 {line}. Keep one of the two."
            ),
            _ => String::new(),
        };
        if !doubt.is_empty() {
            return skipped(Action::Ambiguous, vec![doubt]);
        }
        if order.client.role == ADMINISTRATOR && !self.user.may_create_administrators() {
            return skipped(
                Action::Error,
                vec![format!("{}: {ADMINISTRATOR_ONLY}", row.role_place)],
            );
        }
        let mut order: Order = order.clone();
        order.client.name = name;
        let mut step = Step::ordering(order, &row.name, old.map(|entry| &entry.client), self.fleet);
        if let Some(renamed) = old.filter(|entry| !wanted.names(entry)) {
            step.details
                .insert(0, format!("Name: {} → {}", renamed.client.short_label(), row.name));
        }
        (step, old.into_iter().collect())
    }

    fn name_for(&self, wanted: &Wanted, old: Option<&Arc<Entry>>) -> String {
        let name = &wanted.row.name;
        if old.is_some_and(|entry| wanted.names(entry)) {
            self.fleet.next_free_name(name)
        } else {
            name.clone()
        }
    }
}

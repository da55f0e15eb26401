//! The list's search, filters, order and page.

use std::collections::HashSet;
use std::sync::Arc;

use super::finding::Finding;
use super::proof::Proof;
use super::standing::Standing;
use super::status::Status;
use super::{Entry, Fleet};
use crate::model::client::{Client, Method};
use crate::model::order::OrderBy;
use crate::model::text::{Collate, collated};

pub const PAGE_SIZES: [usize; 3] = [15, 50, 100];
pub const DEFAULT_PAGE_SIZE: usize = 50;

enum_table! {
    pub enum Column;
    /// The key, which URLs contain and so must never change, and the heading.
    pub fn names() -> (&'static str, &'static str);
    Name => ("name", tr!("Name")),
    Id => ("id", tr!("Client ID")),
    Role => ("role", tr!("Role")),
    Methods => ("methods", tr!("Methods")),
    Lifetime => ("lifetime", tr!("Token lifetime")),
    Created => ("created", tr!("Created")),
}

impl Column {
    pub fn key(self) -> &'static str {
        self.names().0
    }

    /// A missing value sorts first.
    fn sort_key(self, entry: &Entry) -> SortKey<'_> {
        let client = &entry.client;
        match self {
            Self::Name => SortKey::Text(&entry.keys().name_order),
            Self::Id => SortKey::Text(client.id.as_bytes()),
            Self::Role => SortKey::Text(entry.roles.first().map_or(&[], String::as_bytes)),
            Self::Methods => SortKey::Number(Some(method_rank(client))),
            Self::Lifetime => SortKey::Number(client.ttl_seconds.map(i128::from)),
            Self::Created => SortKey::Number(client.created_at.map(i128::from)),
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SortKey<'a> {
    Number(Option<i128>),
    Text(&'a [u8]),
}

/// Orders the combinations of methods as their English labels would sort.
fn method_rank(client: &Client) -> i128 {
    match Method::ALL.map(|method| client.allows(method)) {
        [false, false] => 0,
        [true, false] => 1,
        [true, true] => 2,
        [false, true] => 3,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    pub column: Column,
    pub descending: bool,
}

impl Default for Sort {
    fn default() -> Self {
        Self { column: Column::Created, descending: true }
    }
}

impl Sort {
    /// The order after a click on `column`'s heading.
    pub fn toggled(self, column: Column) -> Self {
        let descending =
            if column == self.column { !self.descending } else { column == Column::Created };
        Self { column, descending }
    }

    pub fn apply(self, fleet: &Fleet, collate: Collate) -> Subset {
        let mut entries: Vec<_> = fleet.entries().iter().collect();
        entries.order_by(|&entry| self.column.sort_key(entry));
        if self.column == Column::Name {
            entries = collated(entries, |entry| entry.client.label(), collate);
        }
        if self.descending {
            entries.reverse();
        }
        entries.into_iter().cloned().collect()
    }
}

/// A sorted and possibly filtered selection of the fleet.
pub type Subset = Vec<Arc<Entry>>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub search: String,
    /// The search stays out of the URL.
    pub is_private: bool,
    /// Empty for any role.
    pub role: String,
    pub method: Option<Method>,
    pub finding: Option<Finding>,
    pub status: Option<Status>,
    /// Only these clients, unless it is empty.
    pub ids: HashSet<String>,
    /// What the link says about those clients.
    pub proof: Option<Proof>,
}

impl Filter {
    /// Applies everything except the search.
    pub fn narrow(&self, subset: &Subset) -> Subset {
        subset.iter().filter(|entry| self.admits(entry)).cloned().collect()
    }

    fn admits(&self, entry: &Entry) -> bool {
        (self.role.is_empty()
            || entry.roles.iter().any(|role| role.eq_ignore_ascii_case(&self.role)))
            && self.method.is_none_or(|method| entry.client.allows(method))
            && (self.ids.is_empty() || self.is_linked(entry))
            && self.finding.is_none_or(|finding| entry.has(finding))
            && self.status.is_none_or(|status| entry.standing.status == Some(status))
    }

    /// The script's link also leads to the other clients that it shows to be no longer needed.
    fn is_linked(&self, entry: &Entry) -> bool {
        let Standing { status, overtaken_by, .. } = &entry.standing;
        let is_proved = |new: &Arc<Client>| {
            self.proof.iter().flat_map(|proof| &proof.pairs).any(|(_, id)| *id == new.id)
        };
        self.ids.contains(&entry.client.id)
            || *status == Some(Status::ReadyToDelete)
            || (*status == Some(Status::UnusedReplacement) && overtaken_by.iter().any(is_proved))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    pub filter: Filter,
    pub sort: Sort,
    /// Counted from zero. After a deletion this can be past the last page, which `Page` corrects.
    pub page: usize,
    /// One of `PAGE_SIZES`.
    pub size: usize,
}

impl Default for Query {
    fn default() -> Self {
        Self { filter: Filter::default(), sort: Sort::default(), page: 0, size: DEFAULT_PAGE_SIZE }
    }
}

/// One page of a list. Asking for a page past the end gives the last page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Page {
    pub index: usize,
    pub count: usize,
    size: usize,
}

impl Page {
    pub fn new(wanted: usize, size: usize, total: usize) -> Self {
        let count = total.div_ceil(size).max(1);
        Self { index: wanted.min(count - 1), count, size }
    }

    pub fn of<T>(self, items: &[T]) -> &[T] {
        items.chunks(self.size).nth(self.index).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fleet::search::Search;
    use crate::model::testing::{client, fleet};

    fn names(subset: &Subset) -> Vec<String> {
        subset.iter().map(|entry| entry.client.name.clone()).collect()
    }

    fn sample() -> Arc<Fleet> {
        Arc::new(fleet(vec![
            client("aa-1", "probe-10", "PROBE_ADMIN"),
            client("bb-2", "Zürich", "SITE_ADMIN"),
            client("cc-3", "Probe-9", "OBSERVER"),
            client("dd-4", "Évry", "OBSERVER"),
        ]))
    }

    #[test]
    fn names_sort_naturally() {
        let sorted = Sort::default().toggled(Column::Name).apply(&sample(), |_| None);
        assert_eq!(names(&sorted), ["Évry", "Probe-9", "probe-10", "Zürich"]);
    }

    #[test]
    fn clients_created_in_the_same_second_sort_in_reverse_list_order() {
        assert_eq!(names(&Sort::default().apply(&sample(), |_| None))[0], "Évry");
    }

    #[test]
    fn every_word_must_match_somewhere() {
        for (search, found) in [
            ("ZURICH", "Zürich"),
            (" site admin ", "Zürich"),
            ("CC-3", "Probe-9"),
            ("role:observer evry", "Évry"),
        ] {
            let all = Sort::default().apply(&sample(), |_| None);
            assert_eq!(names(&Search::among(&all, search).narrow(&all)), [found]);
        }
    }

    #[test]
    fn a_page_past_the_end_is_the_last() {
        assert_eq!(Page::new(usize::MAX, 2, 5).of(&[1, 2, 3, 4, 5]), [5]);
        assert_eq!(Page::new(3, 2, 0).count, 1);
    }
}

//! The list's search, filters, order and page.

use std::sync::Arc;

use super::client::Method;
use super::finding::Finding;
use super::fleet::{Entry, Fleet};
use super::order::{SortKey, sorted_by_key};
use super::text::{LowerNfkd, fold};

pub const PAGE_SIZE: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Name,
    Id,
    Role,
    Methods,
    Lifetime,
    Created,
}

impl Column {
    pub const ALL: [Self; 6] =
        [Self::Name, Self::Id, Self::Role, Self::Methods, Self::Lifetime, Self::Created];

    /// In URLs, so it never changes.
    pub fn key(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Id => "id",
            Self::Role => "role",
            Self::Methods => "methods",
            Self::Lifetime => "lifetime",
            Self::Created => "created",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Id => "Client ID",
            Self::Role => "Role",
            Self::Methods => "Methods",
            Self::Lifetime => "Token lifetime",
            Self::Created => "Created",
        }
    }

    fn sort_key(self, entry: &Entry) -> SortKey<'_> {
        let client = &entry.client;
        match self {
            Self::Name => SortKey::text(&entry.name_key),
            Self::Id => SortKey::text(client.id.as_bytes()),
            Self::Role => SortKey::text(entry.roles.first().map_or(&[], String::as_bytes)),
            Self::Methods => {
                SortKey::number(match Method::ALL.map(|method| client.allows(method)) {
                    [false, false] => 0,
                    [true, false] => 1,
                    [true, true] => 2,
                    [false, true] => 3,
                })
            }
            Self::Lifetime => SortKey::number(client.ttl_seconds.unwrap_or(0)),
            Self::Created => SortKey::number(client.created_at.unwrap_or(0).unsigned_abs()),
        }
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

    pub fn apply(self, fleet: &Fleet) -> Vec<Arc<Entry>> {
        let mut entries = sorted_by_key(fleet.entries(), |entry| self.column.sort_key(entry));
        if self.descending {
            entries.reverse();
        }
        entries
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub search: String,
    /// Empty for any role.
    pub role: String,
    pub method: Option<Method>,
    pub finding: Option<Finding>,
}

impl Filter {
    /// The entries that pass every filter and hold every word of the search.
    pub fn apply(&self, entries: &[Arc<Entry>], lower_nfkd: LowerNfkd) -> Vec<Arc<Entry>> {
        let search = fold(&self.search, lower_nfkd);
        let words: Vec<_> = search
            .split_whitespace()
            .map(|word| word.strip_prefix("role:").unwrap_or(word))
            .collect();
        let passes = |entry: &&Arc<Entry>| {
            (self.role.is_empty()
                || entry.roles.iter().any(|role| role.eq_ignore_ascii_case(&self.role)))
                && self.method.is_none_or(|method| entry.client.allows(method))
                && self.finding.is_none_or(|finding| entry.findings.contains(&finding))
                && words.iter().all(|word| entry.search_text.contains(word))
        };
        entries.iter().filter(passes).cloned().collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub filter: Filter,
    pub sort: Sort,
    /// From zero. It may lie past the end, as after a delete: see `Page`.
    pub page: usize,
}

/// One page of a list, moved back to the last page where it asked for one beyond it.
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
    use crate::model::testing::{client, fleet, lower_nfkd};

    fn names(entries: &[Arc<Entry>]) -> Vec<&str> {
        entries.iter().map(|entry| entry.client.name.as_str()).collect()
    }

    fn sample() -> Fleet {
        fleet(vec![
            client("aa-1", "probe-10", "PROBE_ADMIN"),
            client("bb-2", "Zürich", "SITE_ADMIN"),
            client("cc-3", "Probe-9", "OBSERVER"),
            client("dd-4", "Évry", "OBSERVER"),
        ])
    }

    #[test]
    fn names_sort_naturally() {
        let sorted = Sort::default().toggled(Column::Name).apply(&sample());
        assert_eq!(names(&sorted), ["Évry", "Probe-9", "probe-10", "Zürich"]);
    }

    #[test]
    fn of_clients_made_in_one_second_the_last_listed_is_newest() {
        assert_eq!(names(&Sort::default().apply(&sample()))[0], "Évry");
    }

    #[test]
    fn every_word_must_match_somewhere() {
        for (search, found) in [
            ("ZURICH", "Zürich"),
            (" site admin ", "Zürich"),
            ("CC-3", "Probe-9"),
            ("role:observer evry", "Évry"),
        ] {
            let filter = Filter { search: search.into(), ..Filter::default() };
            assert_eq!(names(&filter.apply(sample().entries(), lower_nfkd)), [found]);
        }
    }

    #[test]
    fn a_page_past_the_end_is_the_last() {
        assert_eq!(Page::new(usize::MAX, 2, 5).of(&[1, 2, 3, 4, 5]), [5]);
        assert_eq!(Page::new(3, 2, 0).count, 1);
    }
}

//! The released list query, which has a fixed page size. It wraps `fleet::query`.

use crate::model::client::Method;
use crate::model::fleet::basic_finding::BasicFinding;
use crate::model::fleet::finding::Finding;
use crate::model::fleet::query as current;
pub use crate::model::fleet::query::{Column, Page, Sort, Subset};
use crate::model::navigation::IMPLIED_PAGE_SIZE;
use crate::model::text::LowerNfkd;

pub const PAGE_SIZE: usize = IMPLIED_PAGE_SIZE;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub search: String,
    pub role: String,
    pub method: Option<Method>,
    pub finding: Option<BasicFinding>,
}

impl Filter {
    pub fn apply(&self, subset: &Subset, lower_nfkd: LowerNfkd) -> Subset {
        self.current().apply(subset, lower_nfkd)
    }

    fn current(&self) -> current::Filter {
        let Self { search, role, method, finding } = self.clone();
        let finding = finding.map(Finding::Basic);
        current::Filter { search, role, method, finding, ..current::Filter::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    pub filter: Filter,
    pub sort: Sort,
    pub page: usize,
}

impl Query {
    pub(super) fn current(&self) -> current::Query {
        let size = if self.page == 0 { current::DEFAULT_PAGE_SIZE } else { PAGE_SIZE };
        current::Query { filter: self.filter.current(), sort: self.sort, page: self.page, size }
    }

    pub(super) fn from_current(current::Query { filter, sort, page, .. }: current::Query) -> Self {
        let current::Filter { search, role, method, finding, .. } = filter;
        let finding =
            if let Some(Finding::Basic(finding)) = finding { Some(finding) } else { None };
        Self { filter: Filter { search, role, method, finding }, sort, page }
    }
}

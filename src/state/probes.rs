//! Loads a probe report into the inventory.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::State;
use super::import::planning::read_table;
use super::turns::Turns;
use crate::browser::clock;
use crate::model::probes::{Report, ReportError};
use crate::model::text::encoding::UTF_8;

/// The file that this page loaded last.
#[derive(Clone)]
pub struct Loaded {
    pub file_name: String,
    pub has_probes: bool,
    pub checked_clusters: usize,
}

#[derive(Clone, Copy)]
pub struct Probes {
    state: State,
    loaded: RwSignal<Option<Loaded>>,
    error: RwSignal<Option<ReportError>>,
    reads: Turns,
}

impl Probes {
    pub fn new(state: State) -> Self {
        let probes = Self {
            state,
            loaded: RwSignal::new(None),
            error: RwSignal::new(None),
            reads: Turns::default(),
        };
        state.session.on_user_change(move || probes.clear());
        probes
    }

    pub fn loaded(self) -> Option<Loaded> {
        self.loaded.get()
    }

    pub fn error(self) -> Option<ReportError> {
        self.error.get()
    }

    pub fn open(self, file: File) {
        self.clear();
        let turn = self.reads.start();
        spawn_local(async move {
            let text = read_table(&file, &UTF_8).await;
            // The inventory notes which of the report's clients exist, and the server's time.
            if !untrack(|| self.state.clients.status()).is_loaded {
                self.state.freshness.read_briefly().await;
            }
            if turn.is_latest() {
                match text.map_err(ReportError::from).and_then(|text| Report::from_text(&text)) {
                    Ok(report) => self.remember(&report, file.name()),
                    Err(error) => self.error.set(Some(error)),
                }
            }
        });
    }

    fn remember(self, report: &Report, file_name: String) {
        let clients = self.state.clients;
        let fleet = untrack(|| clients.fleet());
        clients.edit_inventory(|inventory| report.remember(inventory, &fleet, clock::server_now()));
        let (has_probes, checked_clusters) = (report.has_probes(), report.count_checked_clusters());
        self.loaded.set(Some(Loaded { file_name, has_probes, checked_clusters }));
    }

    pub fn forget_cluster(self, name: &str) {
        self.clear();
        self.state.clients.edit_inventory(|inventory| inventory.forget_cluster(name));
    }

    pub fn clear(self) {
        self.reads.outdate_all();
        self.loaded.set(None);
        self.error.set(None);
    }
}

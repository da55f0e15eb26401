//! Loads a probe report into the inventory.

use leptos::prelude::*;
use web_sys::File;

use super::State;
use super::import::planning::read_table;
use crate::browser::clock;
use crate::model::probes::{Report, ReportError};
use crate::model::text::encoding::UTF_8;
use crate::ui::ViewTask;

#[derive(Clone)]
pub struct Loaded {
    pub file_name: String,
    pub has_probes: bool,
    pub checked_clusters: usize,
}

#[derive(Clone, Copy)]
pub struct Probes {
    state: State,
    loaded: RwSignal<Option<Result<Loaded, ReportError>>>,
    reading: ViewTask,
}

impl Probes {
    pub fn new(state: State) -> Self {
        let probes = Self { state, loaded: RwSignal::new(None), reading: ViewTask::dispensable() };
        state.session.on_user_change(move || probes.clear());
        probes
    }

    /// The file that this page loaded last.
    pub fn loaded(self) -> Option<Result<Loaded, ReportError>> {
        self.loaded.get()
    }

    pub fn open(self, file: File) {
        self.clear();
        self.reading.start(async move { self.loaded.set(Some(self.remember(file).await)) });
    }

    async fn remember(self, file: File) -> Result<Loaded, ReportError> {
        let State { clients, freshness, .. } = self.state;
        let report = Report::from_text(&read_table(&file, &UTF_8).await?)?;
        // The inventory notes which of the report's clients exist, and the server's time.
        if !untrack(|| clients.status()).is_loaded {
            freshness.read_briefly().await;
        }
        let fleet = untrack(|| clients.fleet());
        clients.edit_inventory(|inventory| report.remember(inventory, &fleet, clock::server_now()));
        let (has_probes, checked_clusters) = (report.has_probes(), report.count_checked_clusters());
        Ok(Loaded { file_name: file.name(), has_probes, checked_clusters })
    }

    pub fn forget_cluster(self, name: &str) {
        self.clear();
        self.state.clients.edit_inventory(|inventory| inventory.forget_cluster(name));
    }

    pub fn clear(self) {
        self.reading.cancel();
        self.loaded.set(None);
    }
}

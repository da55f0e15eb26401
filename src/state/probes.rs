//! The probe report. It is kept only in memory, and outlives the Probes screen.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::State;
use super::import::planning::read_table;
use super::turns::Turns;
use crate::model::probes::{Report, ReportError};
use crate::model::text::encoding::UTF_8;

#[derive(Clone, Copy, Default)]
pub struct Probes {
    /// With the name of its file.
    loaded: RwSignal<Option<(String, Arc<Report>)>>,
    error: RwSignal<Option<ReportError>>,
    reads: Turns,
}

impl Probes {
    pub fn new(state: State) -> Self {
        let probes = Self::default();
        state.session.on_user_change(move || probes.clear());
        probes
    }

    pub fn report(self) -> Option<Arc<Report>> {
        Some(self.loaded.get()?.1)
    }

    pub fn file_name(self) -> Option<String> {
        Some(self.loaded.get()?.0)
    }

    pub fn error(self) -> Option<ReportError> {
        self.error.get()
    }

    pub fn open(self, file: File) {
        self.clear();
        let turn = self.reads.start();
        spawn_local(async move {
            let text = read_table(&file, &UTF_8).await;
            if turn.is_latest() {
                match text.map_err(ReportError::from).and_then(|text| Report::from_text(&text)) {
                    Ok(report) => self.loaded.set(Some((file.name(), Arc::new(report)))),
                    Err(error) => self.error.set(Some(error)),
                }
            }
        });
    }

    fn clear(self) {
        self.reads.outdate_all();
        self.loaded.set(None);
        self.error.set(None);
    }
}

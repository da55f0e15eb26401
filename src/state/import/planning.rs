//! The inputs of a plan. They outlive the Import page, so that opening a client does not lose them.

use std::sync::Arc;

use futures::future::join_all;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use crate::browser::clock;
use crate::browser::file::{ReadError, read_text};
use crate::browser::sealing::read_certificate_file;
use crate::model::fleet::Fleet;
use crate::model::handover::certificates::Certificates;
use crate::model::navigation::Route;
use crate::model::plan::file::{ClientsFile, FileError, MAX_BYTES};
use crate::model::plan::{Choices, Context, Plan, Row};
use crate::model::text::encoding::{Encoding, is_damaged};
use crate::model::text::is_blank;
use crate::state::State;
use crate::ui::ViewTask;

/// The chosen file, which takes priority over pasted rows.
#[derive(Clone)]
pub struct ChosenFile {
    pub file: File,
    pub encoding: &'static Encoding,
    /// None until the file has been read.
    text: Option<Result<Arc<str>, FileError>>,
}

impl ChosenFile {
    /// Whether the file has bytes that are not valid in its `encoding`.
    pub fn is_damaged(&self) -> bool {
        matches!(&self.text, Some(Ok(text)) if is_damaged(text))
    }
}

/// Rows, and the user's choices about them. It makes their plan for any list, so that the plan can be
/// checked against a fresh one.
#[derive(Clone, Copy)]
pub struct Planner {
    state: State,
    pub rows: Signal<Option<Arc<ClientsFile>>>,
    certificates: RwSignal<Certificates>,
    pub choices: RwSignal<Choices>,
}

impl Planner {
    pub fn plan(self, fleet: &Fleet) -> Plan {
        let State { session, clients, .. } = self.state;
        let version = session.known_version();
        let context = Context {
            fleet,
            is_fleet_whole: clients.status().is_whole(),
            user: &session.user(),
            instance: &session.instance(),
            version: version.as_ref(),
            now: clock::server_now(),
            certificates: &self.certificates.read(),
            choices: &self.choices.read(),
        };
        self.rows.get().map(|file| Plan::new(&file.rows, &context)).unwrap_or_default()
    }
}

#[derive(Clone, Copy)]
pub struct Planning {
    pasted: RwSignal<String>,
    chosen_file: RwSignal<Option<ChosenFile>, LocalStorage>,
    contents: Memo<Option<Result<Arc<ClientsFile>, FileError>>>,
    reading: ViewTask,
    certificates: RwSignal<Certificates>,
    pub of_file: Planner,
    /// For what was selected in the list or on the Probes screen.
    pub of_rotation: Planner,
    rotation: RwSignal<Option<Arc<ClientsFile>>>,
}

impl Planning {
    pub fn new(state: State) -> Self {
        let pasted = RwSignal::new(String::new());
        let chosen_file = RwSignal::new_local(None::<ChosenFile>);
        let contents = Memo::new(move |_| {
            let read = match chosen_file.get() {
                Some(ChosenFile { text, .. }) => {
                    text?.and_then(|text| ClientsFile::from_text(&text))
                }
                None => read_pasted(&pasted.read())?,
            };
            Some(read.map(Arc::new))
        });
        let (certificates, rotation) = (RwSignal::default(), RwSignal::new(None));
        let planner = |rows| Planner { state, rows, certificates, choices: RwSignal::default() };
        let planning = Self {
            pasted,
            chosen_file,
            contents,
            reading: ViewTask::dispensable(),
            certificates,
            of_file: planner(Signal::derive(move || contents.get()?.ok())),
            of_rotation: planner(rotation.into()),
            rotation,
        };
        state.session.on_user_change(move || planning.clear());
        planning
    }

    pub fn pasted(self) -> String {
        self.pasted.get()
    }

    pub fn chosen_file(self) -> Option<ChosenFile> {
        self.chosen_file.get()
    }

    /// The contents of the file or the pasted text, whichever was given last.
    pub fn contents(self) -> Option<Result<Arc<ClientsFile>, FileError>> {
        self.contents.get()
    }

    pub fn paste(self, text: String) {
        self.begin(None);
        self.pasted.set(text);
    }

    pub fn open(self, file: File, encoding: &'static Encoding) {
        let chosen = ChosenFile { file: file.clone(), encoding, text: None };
        self.begin(Some(chosen.clone()));
        self.reading.start(async move {
            let text = read_table(&file, encoding).await.map(Arc::from);
            self.chosen_file.set(Some(ChosenFile { text: Some(text), ..chosen }));
        });
    }

    fn begin(self, file: Option<ChosenFile>) {
        self.reading.cancel();
        self.of_file.choices.set(Choices::default());
        self.chosen_file.set(file);
    }

    pub fn certificates(self) -> ReadSignal<Certificates> {
        self.certificates.read_only()
    }

    pub fn add_certificates(self, files: Vec<File>) {
        spawn_local(async move {
            let read = join_all(files.iter().map(read_certificate_file)).await;
            let mut certificates = self.certificates.write();
            read.into_iter().for_each(|file| certificates.add(file));
        });
    }

    pub fn remove_certificate(self, file_name: &str) {
        self.certificates.write().remove(file_name);
    }

    pub fn rotate(self, rows: Vec<Row>) {
        self.of_rotation.choices.set(Choices::default());
        self.rotation.set(Some(Arc::new(ClientsFile { rows, ..ClientsFile::default() })));
        self.of_rotation.state.router.go(Route::Rotate);
    }

    fn clear(self) {
        self.paste(String::new());
        self.certificates.set(Certificates::default());
        self.rotation.set(None);
    }
}

fn read_pasted(text: &str) -> Option<Result<ClientsFile, FileError>> {
    if text.len() > MAX_BYTES {
        return Some(Err(FileError::TooLarge));
    }
    (!text.chars().all(is_blank)).then(|| ClientsFile::from_text(text))
}

pub(in crate::state) async fn read_table(
    file: &File,
    encoding: &Encoding,
) -> Result<String, FileError> {
    read_text(file, encoding, MAX_BYTES).await.map_err(|error| match error {
        ReadError::TooLarge => FileError::TooLarge,
        ReadError::Unopened => FileError::Unopened,
    })
}

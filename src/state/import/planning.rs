//! The inputs of a plan. They outlive the Import page, so that opening a client does not lose them.

use std::collections::HashSet;
use std::sync::Arc;

use futures::future::join_all;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use crate::browser::sealing::read_certificate_file;
use crate::browser::text::{decode, lower_nfkd};
use crate::browser::{self, clock, page};
use crate::model::fleet::Fleet;
use crate::model::handover::certificates::Certificates;
use crate::model::plan::file::{self, ClientsFile, FileError, MAX_BYTES};
use crate::model::plan::{Context, Plan};
use crate::model::text::encoding::{self, Encoding};
use crate::model::text::is_blank;
use crate::state::State;
use crate::state::session::Session;
use crate::state::turns::Turns;

/// The chosen file, which takes priority over pasted rows.
#[derive(Clone)]
struct ChosenFile {
    name: String,
    /// None while it is being read.
    bytes: Option<Result<Arc<[u8]>, FileError>>,
    is_unicode: bool,
}

#[derive(Clone, Copy)]
pub struct Planning {
    pasted: RwSignal<String>,
    chosen_file: RwSignal<Option<ChosenFile>>,
    /// The encoding that the user chose for this file, or that was detected from client names.
    known_encoding: RwSignal<Option<&'static Encoding>>,
    encoding: Memo<Option<&'static Encoding>>,
    contents: Memo<Option<Result<Arc<ClientsFile>, FileError>>>,
    inputs: Turns,
    certificates: RwSignal<Certificates>,
    /// The clients of the Unchanged rows that the user chose to replace.
    ids_to_replace: RwSignal<HashSet<String>>,
    to_rotate: RwSignal<Vec<String>>,
}

impl Planning {
    pub fn new(State { clients, session, .. }: State) -> Self {
        let pasted = RwSignal::new(String::new());
        let chosen_file = RwSignal::new(None::<ChosenFile>);
        let known_encoding = RwSignal::new(None);
        let encoding = Memo::new(move |_| {
            let bytes = chosen_file.get()?.legacy_bytes()?;
            let by_names = || file::encoding_by_names(&bytes, &clients.fleet(), decode);
            let known = known_encoding.get().or_else(by_names);
            // Remember the detected encoding, in case the clients that revealed it are deleted.
            *known_encoding.write_untracked() = known;
            Some(known.unwrap_or_else(|| Encoding::usual_for(&page::language())))
        });
        let contents = Memo::new(move |_| {
            let read = match chosen_file.get() {
                Some(file) => file.read(encoding.get())?,
                None => read_pasted(&pasted.read())?,
            };
            Some(read.map(Arc::new))
        });
        let planning = Self {
            pasted,
            chosen_file,
            known_encoding,
            encoding,
            contents,
            inputs: Turns::default(),
            certificates: RwSignal::new(Certificates::new(lower_nfkd)),
            ids_to_replace: RwSignal::default(),
            to_rotate: RwSignal::default(),
        };
        session.on_user_change(move || planning.clear());
        planning
    }

    pub fn plan(self, file: &ClientsFile, fleet: &Fleet, session: Session) -> Plan {
        let version = session.known_version();
        let context = Context {
            fleet,
            user: &session.user(),
            instance: &session.instance(),
            version: version.as_ref(),
            now: clock::server_now(),
            certificates: &self.certificates.read(),
            ids_to_replace: &self.ids_to_replace.read(),
        };
        Plan::of_file(file, &context)
    }

    pub fn pasted(self) -> String {
        self.pasted.get()
    }

    /// Returns None if the rows were pasted.
    pub fn file_name(self) -> Option<String> {
        Some(self.chosen_file.get()?.name)
    }

    /// The encoding of a file that is not Unicode, or None for any other input.
    pub fn encoding(self) -> Option<&'static Encoding> {
        self.encoding.get()
    }

    /// The contents of the file or the pasted text, whichever was given last.
    pub fn contents(self) -> Option<Result<Arc<ClientsFile>, FileError>> {
        self.contents.get()
    }

    pub fn paste(self, text: String) {
        self.begin(None);
        self.pasted.set(text);
    }

    pub fn open(self, file: File) {
        self.begin(Some(ChosenFile { name: file.name(), bytes: None, is_unicode: true }));
        let turn = self.inputs.start();
        spawn_local(async move {
            let bytes = browser::file::read(&file, MAX_BYTES).await;
            if turn.is_latest() {
                self.chosen_file.set(Some(ChosenFile::new(file.name(), bytes)));
            }
        });
    }

    pub fn choose_encoding(self, encoding: Option<&'static Encoding>) {
        self.known_encoding.set(encoding);
    }

    fn begin(self, file: Option<ChosenFile>) {
        self.inputs.outdate_all();
        self.undo_replace();
        self.known_encoding.set(None);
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

    /// Whether `undo_replace` would change a row of this plan.
    pub fn can_undo_replace(self, plan: &Plan) -> bool {
        let ids = self.ids_to_replace.read();
        let of_rows = plan.steps.iter().filter(|step| step.line.is_some());
        !ids.is_empty()
            && of_rows
                .filter_map(|step| step.client.as_ref())
                .any(|client| ids.contains(&client.id))
    }

    pub fn choose_to_replace(self, ids: Vec<String>) {
        self.ids_to_replace.write().extend(ids);
    }

    /// Undoes `choose_to_replace`.
    pub fn undo_replace(self) {
        self.ids_to_replace.write().clear();
    }

    /// The IDs that were ticked in the list for "Replace selected".
    pub fn to_rotate(self) -> Vec<String> {
        self.to_rotate.get()
    }

    pub fn choose_to_rotate(self, ids: Vec<String>) {
        self.to_rotate.set(ids);
    }

    fn clear(self) {
        self.paste(String::new());
        self.certificates.set(Certificates::new(lower_nfkd));
        self.to_rotate.set(Vec::new());
    }
}

fn read_pasted(text: &str) -> Option<Result<ClientsFile, FileError>> {
    if text.chars().all(is_blank) { None } else { Some(ClientsFile::from_text(text)) }
}

impl ChosenFile {
    fn new(name: String, bytes: Option<Vec<u8>>) -> Self {
        let checked = |bytes: Vec<u8>| file::check_bytes(&bytes).map(|()| Arc::<[u8]>::from(bytes));
        let bytes = bytes.ok_or(FileError::Unopened).and_then(checked);
        let is_unicode = bytes.as_deref().map_or(true, encoding::is_unicode);
        Self { name, bytes: Some(bytes), is_unicode }
    }

    fn legacy_bytes(self) -> Option<Arc<[u8]>> {
        if self.is_unicode { None } else { self.bytes?.ok() }
    }

    fn read(self, encoding: Option<&Encoding>) -> Option<Result<ClientsFile, FileError>> {
        let fallback = encoding.unwrap_or(&encoding::WESTERN);
        Some(self.bytes?.and_then(|bytes| ClientsFile::from_bytes(&bytes, fallback, decode)))
    }
}

//! "Download all": seals the secrets whose format needs it, and saves the ZIP.

use futures::future::join_all;

use crate::browser::page;
use crate::browser::sealing::seal;
use crate::i18n::in_english;
use crate::model::handover::Snippet;
use crate::model::handover::rollout::Source;
use crate::model::handover::sealing::SealingError;
use crate::model::handover::zip::Bundle;
use crate::model::handover::zip::archive::zip;
use crate::model::instance::Instance;
use crate::model::instance::address::bare_host;
use crate::model::probes::Survey;
use crate::pages::handover::encryption::Encryption;
use crate::pages::prelude::*;
use crate::state::import::plan_run::RunRow;

/// Secrets are sealed in batches of this size, so that the page can repaint between batches.
const SEALED_AT_ONCE: usize = 100;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DownloadError {
    #[error(transparent)]
    Sealing(#[from] SealingError),
    #[error("{}", tr!("The browser did not start the download. Try again, or copy the secrets."))]
    NotStarted,
}

/// "Done" waits while the last download has failed, or no longer has what the dialog shows.
#[derive(Clone, Copy, Default)]
pub struct LastDownload {
    /// Describes what a download would now contain. None if the dialog offers no ZIP.
    current: RwSignal<Option<String>>,
    saved: RwSignal<Option<String>>,
    error: RwSignal<Option<DownloadError>>,
}

impl LastDownload {
    pub fn follow(self, describe: impl Fn() -> String + 'static) {
        Effect::new(move || self.current.set(Some(describe())));
        on_cleanup(move || _ = self.current.try_set(None));
    }

    pub fn current(self) -> Option<String> {
        self.current.get_untracked()
    }

    pub fn note(self, result: Result<(), DownloadError>) {
        self.note_of(self.current(), result);
    }

    /// `contents` is what `current` was when the download began.
    pub fn note_of(self, contents: Option<String>, result: Result<(), DownloadError>) {
        if result.is_ok() {
            self.saved.set(contents);
        }
        self.error.set(result.err());
    }

    pub fn problem(self) -> Option<String> {
        let failure =
            self.error.get().map(|reason| tr!("Nothing was downloaded. {reason}", reason));
        let is_outdated = self
            .saved
            .get()
            .zip(self.current.get())
            .is_some_and(|(saved, current)| saved != current);
        failure.or(is_outdated
            .then(|| tr!("Your last download is out of date. Download the ZIP again.").into()))
    }

    pub fn notice(self) -> impl IntoView {
        let problem = Memo::new(move |_| self.problem());
        live(move || {
            let dismiss = self.error.read().is_some().then(|| {
                view! { <Button label=tr!("Dismiss") on_click=move |()| self.error.set(None) /> }
            });
            Some(view! {
                <Notice tone=Tone::Error message=problem.get()?>
                    {dismiss}
                </Notice>
            })
        })
    }
}

/// `on_progress` gets the number of rows that are done.
pub async fn download_all(
    rows: &[Arc<RunRow>],
    work: Work,
    encryption: Encryption,
    on_progress: impl Fn(usize),
) -> Result<(), DownloadError> {
    let writes = work.writes;
    let instance = &*work.state.session.instance();
    let (mut bundle, none) = (Bundle::default(), Client::default());
    let mut done = 0;
    for batch in rows.chunks(SEALED_AT_ONCE) {
        let seals = join_all(batch.iter().map(|row| seal(snippet(row, instance, &none)))).await;
        for (row, sealed) in batch.iter().zip(seals) {
            let sealed = sealed?;
            let snippet = Snippet { sealed: sealed.as_ref(), ..snippet(row, instance, &none) };
            let error = in_english(|| row.error(writes).map(|error| error.to_string()));
            bundle.add(
                &row.planned,
                &snippet,
                row.result(writes).key(),
                &error.unwrap_or_default(),
            );
        }
        done += batch.len();
        on_progress(done);
        // Awaiting WebCrypto does not let the browser repaint, so yield with a timer. Skip this in
        // a hidden tab, which does not repaint and throttles its timers.
        if !page::is_hidden() {
            clock::sleep(0).await;
        }
    }
    save(bundle, work, encryption)
}

pub fn file_name() -> String {
    format!("oauth-credentials-{}.zip", clock::today())
}

pub fn save(bundle: Bundle, work: Work, encryption: Encryption) -> Result<(), DownloadError> {
    let today = clock::today();
    let clients = work.state.clients;
    let (fleet, is_whole) = untrack(|| (clients.fleet(), clients.status().is_whole()));
    let instance_url = &work.state.session.instance().url;
    let inventory = clients.inventory().read_untracked();
    let survey = Survey::new(&inventory, &fleet, is_whole, instance_url);
    let unchecked = inventory.clusters().filter(|(_, cluster)| !cluster.is_checked());
    let source = Source {
        panel_address: page::address(),
        host: bare_host(instance_url),
        deleted_ids: survey.unknown_ids().chain(work.writes.deleted_ids()).collect(),
        aliases: survey.hosts,
        unchecked_clusters: unchecked.map(|(name, _)| name.clone()).collect(),
    };
    let archive = zip(&bundle.into_files(&source), today).ok_or(DownloadError::NotStarted)?;
    let has_started = untrack(|| encryption.save(&file_name(), &archive));
    if has_started { Ok(()) } else { Err(DownloadError::NotStarted) }
}

/// `none` stands for the client of a row without a secret.
fn snippet<'a>(row: &'a RunRow, instance: &'a Instance, none: &'a Client) -> Snippet<'a> {
    let credentials = row.credentials.as_ref();
    let client = credentials.map_or(none, |own| &own.client);
    let secret = credentials.map(|own| &own.secret);
    Snippet { secret, ..Snippet::new(instance, client, &row.planned.destination) }
}

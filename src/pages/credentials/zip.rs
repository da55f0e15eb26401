//! "Download all": seals the secrets whose format needs it, and saves the ZIP.

use std::sync::Arc;

use futures::future::join_all;
use leptos::prelude::{ReadUntracked, untrack};

use crate::browser::sealing::seal;
use crate::browser::{clock, download, page};
use crate::i18n::in_english;
use crate::model::handover::FormatOption;
use crate::model::handover::rollout::Source;
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::handover::zip::archive::zip;
use crate::model::handover::zip::{Bundle, Delivery};
use crate::model::instance::Instance;
use crate::model::instance::address::bare_host;
use crate::model::probes::Survey;
use crate::pages::handover::format_form::FormatForm;
use crate::state::import::plan_run::RunRow;
use crate::state::work::Work;

/// Secrets are sealed in batches of this size, so that the page can repaint between batches.
const SEALED_AT_ONCE: usize = 100;

#[derive(Clone, Debug, thiserror::Error)]
pub enum DownloadError {
    #[error("{}", tr!("Fix the fields above first."))]
    WrongField,
    #[error("{}", tr!("Enter the sealing certificate, or choose another format."))]
    NoCertificate,
    #[error(transparent)]
    Sealing(#[from] SealingError),
    #[error("{}", tr!("The browser did not start the download. Copy the secrets from the results."))]
    NotStarted,
}

/// A row, with a copy of the form's choices from when "Download all" was clicked.
struct Job<'a> {
    row: &'a RunRow,
    /// None for a row without a secret.
    delivery: Option<Delivery<'a>>,
    /// None for a format that is not sealed.
    certificate: Option<Arc<Certificate>>,
}

/// `on_progress` gets the number of rows that are done.
pub async fn download_all(
    rows: &[Arc<RunRow>],
    form: FormatForm,
    work: Work,
    on_progress: impl Fn(usize),
) -> Result<(), DownloadError> {
    let writes = work.writes;
    let instance = &*work.state.session.instance();
    let mut jobs = jobs(rows, form)?;
    let mut bundle = Bundle::default();
    let mut done = 0;
    for batch in jobs.chunks_mut(SEALED_AT_ONCE) {
        let sealings = join_all(batch.iter_mut().map(|job| job.seal(instance))).await;
        sealings.into_iter().collect::<Result<(), _>>()?;
        for Job { row, delivery, .. } in &*batch {
            let error = row.error(writes).map(|error| in_english(|| error.to_string()));
            bundle.add(&row.planned, row.result(writes).key(), error, delivery.as_ref(), instance);
        }
        done += batch.len();
        on_progress(done);
        // Awaiting WebCrypto does not let the browser repaint, so yield with a timer. Skip this in
        // a hidden tab, which does not repaint and throttles its timers.
        if !page::is_hidden() {
            clock::sleep(0).await;
        }
    }
    save(bundle, work)
}

pub fn save(bundle: Bundle, work: Work) -> Result<(), DownloadError> {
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
    let has_started = download::save_bytes(&format!("oauth-credentials-{today}.zip"), &archive);
    if has_started { Ok(()) } else { Err(DownloadError::NotStarted) }
}

/// A row's certificate is used even if it has expired since the plan was made. The secrets already
/// exist, and the Sealed Secrets controller keeps the key that decrypts them.
fn jobs(rows: &[Arc<RunRow>], form: FormatForm) -> Result<Vec<Job<'_>>, DownloadError> {
    let chosen = form.options().ok_or(DownloadError::WrongField)?;
    let pasted = form.certificate().and_then(Result::ok).map(Arc::new);
    let mut jobs = Vec::new();
    for row in rows {
        let mut job = Job { row, delivery: None, certificate: None };
        if let Some(credentials) = &row.credentials {
            let destination = &row.planned.destination;
            let format = form.format_for(destination);
            let options = destination.options(&chosen);
            job.delivery = Some(Delivery { credentials, format, options, sealed: None });
            if format.has(FormatOption::SealingCertificate) {
                let certificate = destination.certificate.as_ref().or(pasted.as_ref());
                job.certificate = Some(certificate.ok_or(DownloadError::NoCertificate)?.clone());
            }
        }
        jobs.push(job);
    }
    Ok(jobs)
}

impl Job<'_> {
    async fn seal(&mut self, instance: &Instance) -> Result<(), SealingError> {
        if let Some(delivery) = &mut self.delivery
            && let Some(certificate) = &self.certificate
        {
            delivery.sealed = Some(seal(delivery.snippet(instance), certificate).await?);
        }
        Ok(())
    }
}

//! "Download all": sealing what needs it, and saving the ZIP.

use std::sync::Arc;

use super::format_form::FormatForm;
use super::plan_run::RunRow;
use super::sealing::seal;
use super::verdicts::Verdicts;
use crate::browser::{clock, download};
use crate::model::handover::Setting;
use crate::model::handover::archive::zip;
use crate::model::handover::sealing::SealingError;
use crate::model::instance::Instance;
use crate::model::plan::bundle::{Bundle, Delivery};

#[derive(Clone, Debug, thiserror::Error)]
pub enum DownloadError {
    #[error("{}", tr!("Complete or correct the fields above first."))]
    Incomplete,
    #[error(transparent)]
    Sealing(#[from] SealingError),
    #[error("{}", tr!("The browser did not start the download. Copy the secrets from the results."))]
    NotStarted,
}

pub async fn download_all(
    rows: &[Arc<RunRow>],
    form: FormatForm,
    instance: &Instance,
    verdicts: Verdicts,
) -> Result<(), DownloadError> {
    let format = form.format();
    let chosen = form.options().ok_or(DownloadError::Incomplete)?;
    let certificate = form.certificate().and_then(Result::ok);
    if certificate.is_none() && form.asks_for(Setting::SealingCertificate) {
        return Err(DownloadError::Incomplete);
    }
    let mut bundle = Bundle::default();
    for row in rows {
        let options = row.planned.destination.options(&chosen);
        let credentials = row.credentials.as_ref();
        let mut delivery =
            credentials.map(|credentials| Delivery { credentials, format, options, sealed: None });
        if let (Some(delivery), Some(certificate)) = (&mut delivery, &certificate) {
            delivery.sealed = Some(seal(delivery.snippet(instance), certificate).await?);
        }
        bundle.add(&row.planned, row.result(verdicts).to_string(), delivery.as_ref(), instance);
    }
    let today = clock::today();
    let archive = zip(&bundle.into_files(), today).ok_or(DownloadError::NotStarted)?;
    let has_started = download::save_bytes(&format!("oauth-credentials-{today}.zip"), &archive);
    if has_started { Ok(()) } else { Err(DownloadError::NotStarted) }
}

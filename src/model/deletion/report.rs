//! A deletion's report as CSV. Its columns are a public interface: see docs/reference.md.

use super::{Deleted, Job};
use crate::i18n::join;
use crate::model::Timestamp;
use crate::model::instance::provenance::Provenance;
use crate::model::text::csv::Sheet;
use crate::model::text::time::iso_time;

pub fn csv(
    jobs: &[Job],
    provenance: &Provenance,
    to_server_time: impl Fn(i64) -> Timestamp,
) -> String {
    let mut sheet = Sheet::default();
    for job in jobs {
        let all = job.kept_replacements.iter().chain(&job.deleted_replacements);
        let replacements = all.filter(|new| !new.is_by_name).map(|new| &new.client);
        let outcome = match job.outcome {
            Deleted::Yes => "Deleted",
            Deleted::AlreadyGone => "Already deleted",
            Deleted::StillListed => "Not deleted: still listed",
            Deleted::NotAttempted => "Not deleted: stopped",
            Deleted::Unconfirmed => "Unknown",
        };
        sheet.add(&[
            ("clientName", &job.client.name),
            ("clientId", &job.client.id),
            ("replacementName", &join(replacements.clone().map(|new| &new.name), "\n")),
            ("replacementId", &join(replacements.map(|new| &new.id), "\n")),
            ("outcome", outcome),
            ("time", &iso_time(job.ended_at_ms.map_or(provenance.time, &to_server_time))),
            ("user", &provenance.user),
            ("instance", &provenance.host),
        ]);
    }
    sheet.text
}

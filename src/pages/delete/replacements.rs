//! What a delete dialog says about the replacements of its clients.

use std::collections::HashSet;

use super::watch;
use crate::model::deletion::{Deletion, Job};
use crate::model::ledger::{ReplacementRequest, UnsavedSecret};
use crate::pages::clients::evidence::{Coverage, evidence};
use crate::pages::credentials::saved_label;
use crate::pages::prelude::*;
use crate::state::writes::Writes;
use crate::state::writes::delete_run::DeleteRun;

/// Holds the deletion back until the user has confirmed each replacement's secret as saved.
#[derive(Clone, Copy)]
pub struct SecretGuard {
    writes: Writes,
    unconfirmed: Memo<Vec<ReplacementRequest>>,
    /// The checkbox covers only the replacements that the warning named at that moment.
    confirmed: RwSignal<Vec<UnsavedSecret>>,
}

impl SecretGuard {
    pub fn new(run: StoredValue<DeleteRun>) -> Self {
        Self {
            writes: Work::get().writes,
            unconfirmed: watch(run, Deletion::unconfirmed_replacements),
            confirmed: RwSignal::default(),
        }
    }

    pub fn allows_deletion(self) -> bool {
        let confirmed = self.confirmed.read();
        self.unconfirmed.read().iter().all(|replacement| {
            !replacement.is_awaited
                && replacement.unsaved.iter().all(|secret| confirmed.contains(secret))
        })
    }

    /// Call this as the user confirms the deletion.
    pub fn record_confirmation(self) {
        self.writes.confirm_saved(self.confirmed.get_untracked());
    }

    pub fn view(self) -> AnyView {
        live(move || {
            let (awaited, others): (Vec<_>, Vec<_>) =
                self.unconfirmed.get().into_iter().partition(|replacement| replacement.is_awaited);
            if !awaited.is_empty() {
                let message = tr!(
                    "Turbokeys is still waiting for the secret of {names}. You can delete the old \
                     client after that request has ended.",
                    names = names(&awaited)
                );
                let title = tr!("The replacement's secret has not arrived");
                return view! { <Notice tone=Tone::Error title message /> }.into_any();
            }
            (!others.is_empty()).then(|| self.warning(&others)).into_any()
        })
    }

    fn warning(self, unconfirmed: &[ReplacementRequest]) -> impl IntoView + use<> {
        let title = tr!("The replacement's secret was never confirmed as saved"
            | "The secrets of {count} replacements were never confirmed as saved"
                % unconfirmed.len());
        let message = tr!(
            "This affects {names}. If nobody has a replacement's secret, the old client may be \
             the only one that works.",
            names = names(unconfirmed)
        );
        let label = saved_label(unconfirmed.len());
        let records: Vec<_> =
            unconfirmed.iter().filter_map(|replacement| replacement.unsaved.clone()).collect();
        let on_change = move |is_selected| {
            self.confirmed.set(if is_selected { records.clone() } else { Vec::new() })
        };
        view! {
            <Notice tone=Tone::Error title message>
                <Choice label is_checked=move || self.allows_deletion() on_change />
            </Notice>
        }
    }
}

fn names(replacements: &[ReplacementRequest]) -> String {
    one_line(
        &list(replacements.iter().map(|replacement| tr!("“{name}”", name = replacement.name))),
        300,
    )
}

/// Deleting an old client together with its replacement leaves the consumer with neither.
pub fn deleted_replacements_notice(jobs: &[Job]) -> Option<impl IntoView + use<>> {
    let deleted: HashSet<_> =
        jobs.iter().flat_map(|job| &job.deleted_replacements).map(|new| &new.client.id).collect();
    (!deleted.is_empty()).then(|| {
        let title = tr!("{count} replacement will be deleted too"
            | "{count} replacements will be deleted too" % deleted.len());
        let message =
            tr!("If you meant to delete only the old clients, cancel, and select only those.");
        view! { <Notice tone=Tone::Error title message /> }
    })
}

/// One line about a client that is to be deleted.
pub fn evidence_line(job: &Job, fleet: &Fleet, coverage: Option<Coverage>) -> String {
    let Some(entry) = fleet.get(&job.client.id) else { return String::new() };
    let owner = Some(&entry.facts.owner).filter(|owner| !owner.is_empty());
    let owner = owner.map(|owner| tr!("The owner is {owner}.", owner = full_name(owner)));
    let deleted = job.deleted_replacements.iter().map(|new| {
        tr!("Replacement, also to be deleted: {name}", name = full_name(new.client.label()))
    });
    sentences(
        [evidence(entry, &job.kept_replacements, fleet, coverage)]
            .into_iter()
            .chain(owner)
            .chain(deleted),
    )
}

//! What a delete dialog says about the replacements of its clients.

use std::collections::HashSet;

use leptos::prelude::*;

use super::watch;
use crate::i18n::{join, list, sentences};
use crate::model::deletion::{Deletion, Job};
use crate::model::fleet::replacement::Replacement;
use crate::model::ledger::{RecordId, ReplacementRequest};
use crate::model::plan::reason::Reason;
use crate::model::text::{full_name, one_line};
use crate::pages::clients::short_list::Remarked;
use crate::pages::credentials::saved_label;
use crate::state::work::Work;
use crate::state::writes::Writes;
use crate::state::writes::delete_run::DeleteRun;
use crate::ui::{Choice, Notice, Tone, live};

/// Holds the deletion back until the user has confirmed each replacement's secret as saved.
#[derive(Clone, Copy)]
pub struct SecretGuard {
    writes: Writes,
    unconfirmed: Memo<Vec<ReplacementRequest>>,
    /// The checkbox covers only the replacements that the warning named at that moment.
    confirmed: RwSignal<Vec<RecordId>>,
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
        self.unconfirmed
            .read()
            .iter()
            .all(|replacement| !replacement.is_awaited && confirmed.contains(&replacement.record))
    }

    /// Call this as the user confirms the deletion.
    pub fn record_confirmation(self) {
        self.writes.confirm_saved(&self.confirmed.get_untracked());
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
        let records: Vec<_> = unconfirmed.iter().map(|replacement| replacement.record).collect();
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

/// A replacement that exists does not prove that any consumer uses it yet.
pub fn replacement_notices(jobs: &[Job]) -> impl IntoView + use<> {
    let count = |has: fn(&Job) -> bool| jobs.iter().filter(|job| has(job)).count();
    let mut warnings = Vec::new();
    if let [only] = jobs {
        for new in &only.kept_replacements {
            warnings.push(Reason::TakenOverBy(new.client.short_label()).to_string());
            warnings.extend(new.other_role_than(&only.client).map(|roles| roles.to_string()));
        }
    } else if let replaced @ 1.. = count(|job| !job.kept_replacements.is_empty()) {
        warnings.push(tr!(
            "{count} of these clients has a replacement that will be kept, shown in the list below. \
             Delete the old client only after its consumer has switched."
                | "{count} of these clients have a replacement that will be kept, shown in the list \
                   below. Delete the old clients only after their consumers have switched."
                % replaced
        ));
        if let unlike @ 1.. = count(|job| {
            job.kept_replacements.iter().any(|new| new.other_role_than(&job.client).is_some())
        }) {
            warnings.push(tr!("For {count} of them, only the names match, and the roles differ."
                | "For {count} of them, only the names match, and the roles differ." % unlike));
        }
    }
    let deleted: HashSet<_> =
        jobs.iter().flat_map(|job| &job.deleted_replacements).map(|new| &new.client.id).collect();
    let deleted_too = (!deleted.is_empty()).then(|| {
        let title = tr!("{count} replacement will be deleted too" | "{count} replacements will be deleted too" % deleted.len());
        let message = tr!("If you meant to delete only the old clients, cancel, and filter the list by “Has a replacement”.");
        view! { <Notice tone=Tone::Error title message /> }
    });
    let warning = (!warnings.is_empty())
        .then(|| view! { <Notice tone=Tone::Warning message=sentences(warnings) /> });
    (deleted_too, warning)
}

pub fn row(job: &Job) -> Remarked {
    let name = |new: &Replacement| full_name(new.client.label());
    let kept = job.kept_replacements.iter().map(|new| match new.other_role_than(&job.client) {
        Some(roles) => roles.to_string(),
        None => tr!("Replacement: {name}", name = name(new)),
    });
    let deleted = job
        .deleted_replacements
        .iter()
        .map(|new| tr!("Replacement, also to be deleted: {name}", name = name(new)));
    match join(kept.chain(deleted), " · ") {
        remark if remark.is_empty() => Remarked::with_roles(&job.client),
        remark => Remarked { client: job.client.clone(), remark },
    }
}

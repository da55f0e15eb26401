//! What a delete dialog says about the replacements of its clients.

use leptos::prelude::*;

use crate::i18n::list;
use crate::model::ledger::{RecordId, UnconfirmedReplacement, replacements_kept};
use crate::model::text::one_line;
use crate::state::work::Work;
use crate::state::writes::Writes;
use crate::state::writes::deletion::Question;
use crate::ui::{Choice, Notice, Tone, live};

/// Holds the deletion back until the user has confirmed each replacement's secret as saved.
#[derive(Clone, Copy)]
pub struct SecretGuard {
    writes: Writes,
    unconfirmed: Memo<Vec<UnconfirmedReplacement>>,
    /// The tick covers only the replacements that the warning named at that moment.
    ticked: RwSignal<Vec<RecordId>>,
}

impl SecretGuard {
    pub fn new() -> Self {
        let Work { deletion, writes, .. } = Work::get();
        Self {
            writes,
            unconfirmed: Memo::new(move |_| deletion.unconfirmed_replacements()),
            ticked: RwSignal::default(),
        }
    }

    pub fn allows_deletion(self) -> bool {
        let ticked = self.ticked.read();
        self.unconfirmed
            .read()
            .iter()
            .all(|replacement| !replacement.is_awaited && ticked.contains(&replacement.record))
    }

    /// Call this as the user confirms the deletion.
    pub fn record_confirmation(self) {
        self.writes.confirm_saved(&self.ticked.get_untracked());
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

    fn warning(self, unconfirmed: &[UnconfirmedReplacement]) -> impl IntoView + use<> {
        let title = tr!("The replacement's secret was never confirmed as saved"
            | "The secrets of {count} replacements were never confirmed as saved"
                % unconfirmed.len());
        let message = tr!(
            "This affects {names}. If nobody has a replacement's secret, the old client may be \
             the only one that works.",
            names = names(unconfirmed)
        );
        let label = if unconfirmed.len() == 1 {
            tr!("I have saved the secret")
        } else {
            tr!("I have saved the secrets")
        };
        let records: Vec<_> = unconfirmed.iter().map(|replacement| replacement.record).collect();
        let on_change = move |is_ticked: bool| {
            self.ticked.set(if is_ticked { records.clone() } else { Vec::new() })
        };
        view! {
            <Notice tone=Tone::Error title message>
                <Choice label is_checked=move || self.allows_deletion() on_change />
            </Notice>
        }
    }
}

fn names(replacements: &[UnconfirmedReplacement]) -> String {
    one_line(
        &list(replacements.iter().map(|replacement| tr!("“{name}”", name = replacement.name))),
        300,
    )
}

/// A replacement that exists does not prove that any consumer uses it yet.
pub fn switch_reminder(question: &Question) -> Option<impl IntoView + use<>> {
    let message = match replacements_kept(question.clients()).as_slice() {
        [] => return None,
        [(_, replacement)] if question.clients().len() == 1 => tr!(
            "A replacement, “{name}”, exists. Delete this client only after its consumer has switched.",
            name = replacement.short_label()
        ),
        kept => tr!(
            "{count} of these clients has a replacement, shown in the list below. Delete the old \
             client only after its consumer has switched."
                | "{count} of these clients have a replacement, shown in the list below. Delete \
                   the old clients only after their consumers have switched."
                    % kept.len()
        ),
    };
    Some(view! { <Notice tone=Tone::Warning message /> })
}

//! Where a client is in its life, and what to do next.

use crate::i18n::Message;

enum_table! {
    pub enum Status;
    pub fn description() -> Description;
    Due => Description {
        key: "due",
        label: message!("Due"),
        next_step: message!("Replace it"),
        advice: message!(
            "The client has reached the age at which it should be rotated. Replace it."
        ),
    },
    SecretNotSaved => Description {
        key: "secret-not-saved",
        label: message!("Secret not saved"),
        next_step: message!("Confirm or replace"),
        advice: message!(
            "If you have the secret, confirm that it is saved. Otherwise replace this client, or \
             its old client if it has one."
        ),
    },
    NotSwitched => Description {
        key: "not-switched",
        label: message!("Not switched"),
        next_step: message!("Run rollout.sh"),
        advice: message!(
            "Run “bash rollout.sh apply” from the replacement's ZIP, and open the link that it \
             prints. If the probe has switched already, scan again. If the ZIP is lost, replace \
             the old client again."
        ),
    },
    HasReplacement => Description {
        key: "has-replacement",
        label: message!("Has a replacement"),
        next_step: message!("Check the consumer"),
        advice: message!(
            "Check that the consumer has switched to the replacement, and then delete the old \
             client. For a probe, run “bash rollout.sh status”."
        ),
    },
    ReadyToDelete => Description {
        key: "ready-to-delete",
        label: message!("Ready to delete"),
        next_step: message!("Delete it"),
        advice: message!(
            "The probes have connected with the replacement. Delete the old client."
        ),
    },
    UnusedReplacement => Description {
        key: "unused-replacement",
        label: message!("Unused replacement"),
        next_step: message!("Delete it"),
        advice: message!(
            "A later replacement has taken this one's place. Delete the unused one."
        ),
    },
}

pub struct Description {
    /// Used in URLs and exports, so it never changes.
    pub key: &'static str,
    pub label: Message,
    /// Short enough for a row of the list.
    pub next_step: Message,
    pub advice: Message,
}

impl Status {
    pub fn key(self) -> &'static str {
        self.description().key
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.key().eq_ignore_ascii_case(key))
    }
}

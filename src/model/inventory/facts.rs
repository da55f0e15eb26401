//! What is known about one client. Renaming a field needs a new version of the stored format.

use serde::{Deserialize, Serialize};

use super::Period;
use crate::i18n::number;
use crate::model::Timestamp;
use crate::model::text::tidy;
use crate::model::token::claims_in;

const MAX_REMARK_CHARACTERS: usize = 10_000;

/// Text that is not known is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Facts {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub owner: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub note: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotate_after: Option<Period>,
    /// The ID of the old client.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub replaces: String,
    /// The old client had other consumers, which this client does not serve.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub replaces_in_part: bool,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub cluster: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub namespace: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub secret_name: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub format: String,
    /// When the user confirmed that the secret is saved, by the server's clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saved_at: Option<Timestamp>,
}

impl Facts {
    /// The facts that an export carries to another browser, named as its columns.
    pub const SHARED: [&str; 8] = [
        "owner",
        "note",
        "rotateAfter",
        "replaces",
        "cluster",
        "namespace",
        "secretName",
        "format",
    ];

    /// The value of each of `SHARED`.
    pub fn texts(&self) -> [String; 8] {
        let period = self.rotate_after.map(|period| period.to_string()).unwrap_or_default();
        let Self { owner, note, replaces, cluster, namespace, secret_name, format, .. } = self;
        [owner, note, &period, replaces, cluster, namespace, secret_name, format].map(String::clone)
    }

    /// `column` is one of `SHARED`.
    pub fn set(&mut self, column: &str, text: String) {
        match column {
            "owner" => self.owner = text,
            "note" => self.note = text,
            "rotateAfter" => self.rotate_after = Period::parse(&text).ok(),
            "replaces" => self.replaces = text,
            "cluster" => self.cluster = text,
            "namespace" => self.namespace = text,
            "secretName" => self.secret_name = text,
            _ => self.format = text,
        }
    }

    /// These facts, with the owner, note and period of `other` where they lack their own.
    pub fn or(&self, other: &Self) -> Self {
        let or = |own: &String, other: &String| if own.is_empty() { other } else { own }.clone();
        Self {
            owner: or(&self.owner, &other.owner),
            note: or(&self.note, &other.note),
            rotate_after: self.rotate_after.or(other.rotate_after),
            ..self.clone()
        }
    }

    /// Equal to `Probe::secret` for a probe that reads the client's Secret.
    pub fn secret(&self) -> [&str; 3] {
        [&self.cluster, &self.namespace, &self.secret_name]
    }

    pub fn set_destination(&mut self, secret: [&str; 3], format: &str) {
        [self.cluster, self.namespace, self.secret_name] = secret.map(String::from);
        self.format = format.into();
    }

    /// The hand-over's default choices are not worth a reminder to export.
    pub fn needs_backup(&self) -> bool {
        let texts = [&self.owner, &self.note, &self.replaces, &self.cluster];
        self.rotate_after.is_some() || texts.iter().any(|text| !text.is_empty())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RemarkError {
    #[error("{}", tr!("Use at most {number} characters.", number = number(MAX_REMARK_CHARACTERS)))]
    TooLong,
    #[error("{}", tr!("This text contains an access token, which Turbokeys never stores. Remove the token."))]
    HasToken,
}

/// Reads an owner, a note or a label.
pub fn parse_remark(typed: &str) -> Result<String, RemarkError> {
    let text = tidy(typed);
    if text.chars().nth(MAX_REMARK_CHARACTERS).is_some() {
        return Err(RemarkError::TooLong);
    }
    if claims_in(&text).is_empty() { Ok(text) } else { Err(RemarkError::HasToken) }
}

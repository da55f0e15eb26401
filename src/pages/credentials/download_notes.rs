//! What the user should know of the files that "Download all" writes. `rows` all have a secret.

use std::sync::Arc;

use leptos::prelude::*;

use crate::i18n::{list, number, sentences};
use crate::model::handover::destination::clashes;
use crate::model::handover::{FormatOption, FormatOptions, Snippet};
use crate::model::text::one_line;
use crate::pages::shared::format_form::FormatForm;
use crate::state::import::plan_run::RunRow;
use crate::state::session::Session;
use crate::ui::{Tone, note_line};

const MAX_NAMES: usize = 2;

/// The warnings come first, so that the one reassurance never stands alone in view.
pub fn notes(rows: &[Arc<RunRow>], form: FormatForm) -> Vec<AnyView> {
    let is_sealed = |row: &&Arc<RunRow>| {
        form.format_for(&row.planned.destination).has(FormatOption::SealingCertificate)
    };
    let (sealed, clear): (Vec<_>, Vec<_>) = rows.iter().partition(is_sealed);
    let warnings = [
        same_secrets(rows, form),
        unencrypted(&clear),
        one_certificate(&sealed),
        earlier_files(rows, form),
    ];
    let mut lines: Vec<_> =
        warnings.into_iter().flatten().map(|words| note_line(Tone::Warning, words)).collect();
    if !sealed.is_empty() && !form.lacks_certificate() {
        let words = tr!("{count} file is sealed, and safe to commit."
            | "{count} files are sealed, and safe to commit." % sealed.len());
        lines.push(note_line(Tone::Success, words));
    }
    lines
}

/// The first few, as their files are named, and the number of the others.
fn names(rows: &[&Arc<RunRow>]) -> String {
    let names =
        rows.iter().take(MAX_NAMES).map(|row| match &row.planned.destination.stable_file_name {
            Some(file_name) => &file_name.row_name,
            None => &row.planned.client.name,
        });
    let names = list(names.map(|name| one_line(name, 80)));
    match rows.len().saturating_sub(MAX_NAMES) {
        0 => names,
        others => tr!("{names} and {number} more", names, number = number(others)),
    }
}

fn unencrypted(rows: &[&Arc<RunRow>]) -> Option<String> {
    if rows.is_empty() {
        return None;
    }
    Some(tr!(
        "{count} file holds an unencrypted secret, so keep it out of Git: {names}."
            | "{count} files hold an unencrypted secret, so keep them out of Git: {names}."
                % rows.len(),
        names = names(rows)
    ))
}

/// The panel cannot know which files an earlier download had, so every rotation of a Secret gets this.
fn earlier_files(rows: &[Arc<RunRow>], form: FormatForm) -> Option<String> {
    let rotated = rows.iter().map(|row| &row.planned).find(|planned| {
        planned.replaces.is_some()
            && form.format_for(&planned.destination).has(FormatOption::SecretName)
    })?;
    let warning = if rotated.destination.stable_file_name.is_some() {
        tr!("If a row's format has changed since the last download, delete its earlier file. \
             Applying that file would restore the old secret.")
    } else {
        tr!(
            "These files have new names, so delete the earlier files for the same Secrets. If your \
             clients file has the column “cluster”, each rotation overwrites the same files."
        )
    };
    Some(warning.into())
}

fn same_secrets(rows: &[Arc<RunRow>], form: FormatForm) -> Option<String> {
    let chosen = form.options()?;
    let destinations = rows.iter().map(|row| &row.planned.destination);
    let addresses: Vec<_> =
        destinations.map(|own| own.secret_address(form.format_for(own), &chosen)).collect();
    let mut positions = Vec::new();
    for (position, other) in clashes(&addresses).into_iter().enumerate() {
        if let Some(other) = other {
            positions.extend([position, other]);
        }
    }
    positions.sort_unstable();
    positions.dedup();
    let clashing: Vec<_> =
        positions.into_iter().filter_map(|position| rows.get(position)).collect();
    if clashing.is_empty() {
        return None;
    }
    Some(tr!(
        "These have the same Secret name and namespace, so in one cluster one would overwrite \
         another: {names}",
        names = names(&clashing)
    ))
}

fn one_certificate(sealed: &[&Arc<RunRow>]) -> Option<String> {
    let mut without_own = sealed.to_vec();
    without_own.retain(|row| row.planned.destination.certificate.is_none());
    let has_cluster = without_own.iter().any(|row| row.planned.destination.cluster.is_some());
    if without_own.len() < 2 && !has_cluster {
        return None;
    }
    Some(tr!(
        "One certificate seals all of these, and no other cluster can open them: {names}",
        names = names(&without_own)
    ))
}

/// The clients that their format does not suit, and why it does not suit the first.
pub fn objections(rows: &[Arc<RunRow>], form: FormatForm, session: Session) -> Option<String> {
    let instance = session.instance();
    let version = session.known_version();
    let options = FormatOptions::default();
    let mut unsuited = Vec::new();
    let mut first_reason = None;
    for row in rows {
        let credentials = row.credentials.as_ref()?;
        let snippet = Snippet {
            version: version.as_ref(),
            secret: Some(&credentials.secret),
            ..Snippet::new(&instance, &credentials.client, &options)
        };
        let objections = form.format_for(&row.planned.destination).objections(&snippet);
        if !objections.is_empty() {
            unsuited.push(row);
            first_reason.get_or_insert(objections);
        }
    }
    Some(tr!(
        "The format does not suit {count} client ({names}). {reason}"
            | "The format does not suit {count} clients ({names}). {reason}" % unsuited.len(),
        names = names(&unsuited),
        reason = sentences(first_reason?)
    ))
}

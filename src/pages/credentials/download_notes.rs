//! Notes about the files that "Download all" writes. Callers pass only the rows that have a secret.

use std::sync::Arc;

use leptos::prelude::*;

use crate::i18n::{list, number, sentences};
use crate::model::handover::destination::clashes;
use crate::model::handover::{FormatOption, FormatOptions, Snippet};
use crate::model::order::OrderBy;
use crate::model::text::short_name;
use crate::pages::handover::format_form::FormatForm;
use crate::state::import::plan_run::RunRow;
use crate::state::session::Session;
use crate::ui::{Tone, note_line};

const MAX_NAMES: usize = 2;

/// Warnings come first, so that "safe to commit" is never the only note in view when there are any.
pub fn notes(rows: &[Arc<RunRow>], form: FormatForm, is_download_outdated: bool) -> Vec<AnyView> {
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
    if !sealed.is_empty() && !form.lacks_certificate() && !is_download_outdated {
        let words = tr!("{count} file is sealed and safe to commit."
            | "{count} files are sealed and safe to commit." % sealed.len());
        lines.push(note_line(Tone::Success, words));
    }
    lines
}

/// Lists the first few rows by the names that their files use, and counts the rest.
fn names(rows: &[&Arc<RunRow>]) -> String {
    let names =
        rows.iter().take(MAX_NAMES).map(|row| match &row.planned.destination.stable_file_name {
            Some(file_name) => &file_name.row_name,
            None => &row.planned.client.name,
        });
    let names = list(names.map(|name| short_name(name)));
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
        "{count} file contains an unencrypted secret, so keep it out of Git: {names}."
            | "{count} files contain an unencrypted secret, so keep them out of Git: {names}."
                % rows.len(),
        names = names(rows)
    ))
}

/// Turbokeys cannot know which files an earlier download contained, so this warning appears
/// whenever a Secret is rotated.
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
            "These files have new names, so delete the earlier files for the same Secrets. To keep \
             the same file names at each rotation, use a clients file with a “cluster” column."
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
    positions.order_by(|position| *position);
    positions.dedup();
    let clashing: Vec<_> =
        positions.into_iter().filter_map(|position| rows.get(position)).collect();
    if clashing.is_empty() {
        return None;
    }
    Some(tr!(
        "These clients have the same Secret name and namespace, so their Secrets would overwrite \
         each other in the same cluster: {names}",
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
        "These Secrets are all sealed with one certificate, so only that certificate's cluster can \
         decrypt them: {names}",
        names = names(&without_own)
    ))
}

/// Names the clients whose format does not suit them, and gives the reason for the first client.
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

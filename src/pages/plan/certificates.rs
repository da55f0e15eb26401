//! Lists the sealing certificates chosen for an import, with any problem that each one has.

use std::collections::{HashMap, HashSet};

use leptos::prelude::*;

use crate::browser::clock;
use crate::model::handover::certificates::{CertificateFile, Certificates};
use crate::model::handover::sealing::SealingError;
use crate::model::order::OrderBy;
use crate::model::plan::file::ClientsFile;
use crate::pages::clients::facts::code;
use crate::state::work::Work;
use crate::ui::{
    Button, Icon, Look, Paging, SLOT, Size, Time, Tone, live, note_line, sentence_around,
};

const LISTED_PER_PAGE: usize = 100;

#[derive(Clone, PartialEq)]
enum Remark {
    Unusable(SealingError),
    Unused,
    /// Identical to the named file. This happens when the user fetches both without switching
    /// clusters.
    SameAs(String),
}

#[derive(Clone, PartialEq)]
struct Listed {
    file: CertificateFile,
    remark: Option<Remark>,
}

#[component]
pub fn CertificateList(#[prop(optional)] has_file: bool) -> impl IntoView {
    let planning = Work::get().planning;
    let listed = Memo::new(move |_| {
        let clients_file = planning.contents().and_then(Result::ok).filter(|_| has_file);
        list_files(&planning.certificates().read(), clients_file.as_deref())
    });
    let paging = Paging::new(LISTED_PER_PAGE, move || listed.read().len());
    let items = move || paging.of(&listed.get()).iter().cloned().map(item).collect_view();
    view! {
        <Show when=move || !listed.read().is_empty()>
            <div class="certificates">
                <ul class="client-list" aria-label=tr!("Certificates") tabindex="0">
                    {live(items)}
                </ul>
                {paging.pager(tr!("Pages of certificates"))}
            </div>
        </Show>
    }
}

/// Files with a remark come first.
fn list_files(certificates: &Certificates, clients_file: Option<&ClientsFile>) -> Vec<Listed> {
    let used = clients_file.map(|file| used_names(certificates, file));
    let mut files: Vec<_> = certificates.files().collect();
    files.order_by(|&file| &file.name);
    let mut first_names = HashMap::new();
    let listed = files.into_iter().map(|file| {
        let first_name = *first_names.entry(&file.fingerprint).or_insert(&file.name);
        let remark = if let Err(error) = file.usable_at(clock::server_now()) {
            Some(Remark::Unusable(error))
        } else if used.as_ref().is_some_and(|used| !used.contains(&file.name)) {
            Some(Remark::Unused)
        } else {
            (*first_name != file.name).then(|| Remark::SameAs(first_name.clone()))
        };
        Listed { file: file.clone(), remark }
    });
    let (remarked, plain): (Vec<_>, Vec<_>) = listed.partition(|listed| listed.remark.is_some());
    [remarked, plain].concat()
}

fn used_names<'a>(certificates: &'a Certificates, file: &ClientsFile) -> HashSet<&'a String> {
    let destinations = file.rows.iter().filter_map(|row| row.destination());
    let clusters =
        destinations.filter(|own| own.is_sealed()).filter_map(|own| own.cluster.as_ref());
    clusters.flat_map(|cluster| certificates.files_of(cluster)).map(|file| &file.name).collect()
}

fn item(Listed { file, remark }: Listed) -> impl IntoView {
    let planning = Work::get().planning;
    let CertificateFile { name, contents, fingerprint } = file;
    let expiry = contents.ok().map(|certificate| {
        let time = view! { <Time at=Some(certificate.expires_at) /> };
        sentence_around(tr!("Expires: {time}", time = SLOT), time)
    });
    let remark = remark.map(|remark| match remark {
        Remark::Unusable(error) => note_line(Tone::Error, error.to_string()),
        Remark::Unused => note_line(Tone::Warning, tr!("No row uses {file}.", file = name)),
        Remark::SameAs(file) => note_line(
            Tone::Warning,
            tr!(
                "This certificate is identical to {file}. Check that each was fetched from the \
                 right cluster.",
                file
            ),
        ),
    });
    let shown_name = name.clone();
    view! {
        <li>
            <bdi translate="no">{shown_name}</bdi>
            {fingerprint.map(|fingerprint| code(&fingerprint))}
            <span class="hint">{expiry}</span>
            <Button
                label=tr!("Remove {file}", file = name)
                look=Look::Ghost
                size=Size::Small
                hide_label=true
                icon=Icon::Close
                on_click=move |()| planning.remove_certificate(&name)
            />
            {remark}
        </li>
    }
}

//! The sealing certificates for a plan, with any problem that each one has.

use std::collections::{HashMap, HashSet};

use crate::model::handover::certificates::{self, CertificateFile, is_certificate_name};
use crate::model::order::OrderBy;
use crate::model::plan::Plan;
use crate::pages::clients::facts::code;
use crate::pages::prelude::*;

#[derive(Clone, PartialEq)]
struct Listed {
    file: CertificateFile,
    remark: Option<(Tone, String)>,
}

/// With `is_attached`, the field is there even while it is hidden, and takes dropped files.
#[component]
pub fn Certificates(plan: Memo<Plan>, is_attached: bool) -> impl IntoView {
    let planning = Work::get().planning;
    let listed = Memo::new(move |_| list_files(&planning.certificates().read(), &plan.read()));
    let is_needed = Memo::new(move |_| {
        let mut steps = plan.get().steps.into_iter();
        steps.any(|step| {
            step.typed.is_some()
                && step.destination.as_ref().is_some_and(|own| own.format.is_sealed())
        })
    });
    let hint = tr!("For Sealed Secrets. Name each file after its cluster, such as east.pem.");
    view! {
        <Show when=move || is_attached || is_needed.get()>
            <div class="card sources folded" hidden=move || !is_needed.get()>
                <FileField
                    label=tr!("Sealing certificates")
                    on_files=move |files| planning.add_certificates(files)
                    takes_many=true
                    takes_dropped=is_certificate_name
                    notes=Notes::default().hint(hint)
                />
            </div>
        </Show>
        <Show when=move || !listed.read().is_empty()>
            <div class="certificates">{paged_list(tr!("Certificates"), listed, item)}</div>
        </Show>
    }
}

/// Files with a remark come first.
fn list_files(certificates: &certificates::Certificates, plan: &Plan) -> Vec<Listed> {
    let used = used_names(certificates, plan);
    let mut files: Vec<_> = certificates.files().collect();
    files.order_by(|&file| &file.name);
    let mut first_names = HashMap::new();
    let listed = files.into_iter().map(|file| {
        let first_name = *first_names.entry(&file.fingerprint).or_insert(&file.name);
        let remark = if let Err(error) = file.usable_at(clock::server_now()) {
            Some((Tone::Error, error.to_string()))
        } else if used.as_ref().is_some_and(|used| !used.contains(&file.name)) {
            Some((Tone::Warning, tr!("No row uses {file}.", file = file.name)))
        } else if *first_name != file.name {
            // This happens when the user fetches two certificates without switching clusters.
            let warning = tr!(
                "This certificate is identical to {file}. Check that each was fetched from the \
                 right cluster.",
                file = first_name
            );
            Some((Tone::Warning, warning))
        } else {
            None
        };
        Listed { file: file.clone(), remark }
    });
    let (remarked, plain): (Vec<_>, Vec<_>) = listed.partition(|listed| listed.remark.is_some());
    [remarked, plain].concat()
}

/// None if any file may be used, because there are no rows yet or a sealed one has no cluster.
fn used_names<'a>(
    certificates: &'a certificates::Certificates,
    plan: &Plan,
) -> Option<HashSet<&'a String>> {
    plan.steps.first()?;
    let destinations = plan.steps.iter().filter_map(|step| step.destination.as_ref());
    let sealed = destinations.filter(|own| own.format.is_sealed());
    let clusters = sealed.map(|own| own.cluster.as_ref()).collect::<Option<Vec<_>>>()?;
    let files = clusters.into_iter().flat_map(|cluster| certificates.files_of(cluster));
    Some(files.map(|file| &file.name).collect())
}

fn item(listed: &Listed) -> AnyView {
    let Listed { file, remark } = listed.clone();
    let planning = Work::get().planning;
    let CertificateFile { name, contents, fingerprint } = file;
    let expiry = contents.ok().map(|certificate| {
        sentence_around(tr!("Expires: {time}", time = SLOT), time(Some(certificate.expires_at)))
    });
    let remark = remark.map(|(tone, words)| note_line(tone, words));
    view! {
        <li>
            {verbatim(name.clone())} {fingerprint.map(|fingerprint| code(&fingerprint))}
            <span class="hint">{expiry}</span>
            <CloseButton
                label=tr!("Remove {file}", file = name)
                on_click=move |()| planning.remove_certificate(&name)
            /> {remark}
        </li>
    }
    .into_any()
}

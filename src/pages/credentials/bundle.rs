//! "Download all": a ZIP with one file for each client, and an index without secrets.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::{clock, download};
use crate::model::client::NewCredentials;
use crate::model::handover::archive::{FileNames, zip};
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::handover::{Format, Options, Setting, Snippet};
use crate::model::instance::Instance;
use crate::model::text::counted;
use crate::model::text::csv::sheet;
use crate::pages::shared::format_choices::{Choices, FormatChoices, next_step};
use crate::state::State;
use crate::state::batch::Item;
use crate::state::sealing::seal;
use crate::ui::{Button, ErrorNotice, Icon, live, text, text_if};

const OWN_NAMES: &str = "A row's own namespace and Secret name are used in place of these.";
const ONE_CLUSTER: &str = "Only this certificate's controller can open the files. For several \
    controllers, download once with each certificate.";

#[component]
pub fn DownloadAll(items: Arc<[Item]>) -> impl IntoView {
    let session = State::get().session;
    let (first, credentials) =
        items.iter().find_map(|item| Some((item, item.credentials.as_ref()?)))?;
    let choices = Choices::new(first.order.consumer, &credentials.client);
    let has_own_names =
        items.iter().any(|item| item.order.namespace.is_some() || item.order.secret_name.is_some());
    let client = credentials.client.clone();
    let next = Memo::new(move |_| {
        let options = choices.options().unwrap_or_default();
        (choices.format.get().next_step)(
            &Snippet::new(&session.instance(), &client, &options),
            "FILE",
        )
    });
    let items = StoredValue::new(items);
    let obstacles = text(move || {
        let (instance, version, options) =
            (session.instance(), session.known_version(), Options::default());
        let items = items.read_value();
        let of = |credentials| {
            choices.format.get().obstacles(&Snippet {
                version: version.as_ref(),
                ..snippet(&instance, credentials, &options)
            })
        };
        let reasons: Vec<_> = items
            .iter()
            .filter_map(|item| item.credentials.as_ref())
            .map(of)
            .filter(|reason| !reason.is_empty())
            .collect();
        reasons
            .first()
            .map(|reason| {
                format!("This does not suit {}. {reason}", counted(reasons.len(), "client"))
            })
            .unwrap_or_default()
    });
    let (error, is_pending) = (RwSignal::new(String::new()), RwSignal::new(false));
    let save = move |()| {
        let certificate = choices
            .certificate
            .get()
            .and_then(Result::ok)
            .filter(|_| choices.asks(Setting::SealingCertificate));
        let is_complete = certificate.is_some() || !choices.asks(Setting::SealingCertificate);
        let Some(options) = choices.options().filter(|_| is_complete) else {
            return error.set("Complete or correct the fields above first.".into());
        };
        let (items, format) = (items.get_value(), choices.format.get());
        error.set(String::new());
        is_pending.set(true);
        spawn_local(async move {
            let files =
                files(&items, &session.instance(), format, &options, certificate.as_ref()).await;
            let archive = files.map(|files| zip(&files, clock::date()));
            let name = format!("oauth-credentials-{}.zip", clock::today());
            error.try_set(match archive {
                Ok(Some(archive)) if download::save_bytes(&name, &archive) => String::new(),
                Ok(_) => {
                    "The browser did not start the download. Copy the secrets from the results."
                        .into()
                }
                Err(error) => error.to_string(),
            });
            is_pending.try_set(false);
        });
    };
    Some(view! {
        <FormatChoices choices obstacles />
        <p
            class="hint"
            prop:textContent=text_if(
                OWN_NAMES,
                move || has_own_names && choices.asks(Setting::SecretName),
            )
        ></p>
        <p
            class="hint"
            prop:textContent=text_if(ONE_CLUSTER, move || choices.asks(Setting::SealingCertificate))
        ></p>
        <ErrorNotice title="Nothing was downloaded" message=error />
        <div class="actions">
            <Button
                label="Download all"
                look="primary"
                icon=Icon::Download
                is_busy=is_pending
                on_click=save
            />
            <span class="hint">
                "A ZIP with a file for each client, and an index without secrets."
            </span>
        </div>
        {live(move || next_step(next.get()))}
    })
}

fn snippet<'a>(
    instance: &'a Instance,
    credentials: &'a NewCredentials,
    options: &'a Options,
) -> Snippet<'a> {
    Snippet {
        secret: Some(&credentials.secret),
        ..Snippet::new(instance, &credentials.client, options)
    }
}

async fn files(
    items: &[Item],
    instance: &Instance,
    format: &Format,
    chosen: &Options,
    certificate: Option<&Certificate>,
) -> Result<Vec<(String, String)>, SealingError> {
    let (mut files, mut index, mut names) = (Vec::new(), Vec::new(), FileNames::default());
    for item in items {
        let (order, mut id, mut file_name) = (&item.order, String::new(), String::new());
        if let Some(credentials) = &item.credentials {
            let mut options = chosen.clone();
            options.namespace = order.namespace.clone().unwrap_or(options.namespace);
            options.secret_name = order.secret_name.clone().unwrap_or(options.secret_name);
            let snippet = snippet(instance, credentials, &options);
            let sealed = match certificate {
                Some(certificate) => Some(seal(snippet, certificate).await?),
                None => None,
            };
            (id, file_name) =
                (credentials.client.id.clone(), names.next(format, &credentials.client));
            files.push((
                file_name.clone(),
                format.file(&Snippet { sealed: sealed.as_ref(), ..snippet }),
            ));
        }
        index.push([
            order.client.name.clone(),
            id,
            order.client.role.clone(),
            file_name,
            item.result(),
        ]);
    }
    files.push((
        "index.csv".into(),
        sheet(["clientName", "clientId", "role", "file", "result"], index),
    ));
    Ok(files)
}

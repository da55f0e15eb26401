use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::format_choices::{Choices, FormatChoices, next_step};
use crate::browser::download;
use crate::model::client::Client;
use crate::model::client::secret::Secret;
use crate::model::handover::sealing::{Sealed, SealingError};
use crate::model::handover::{Consumer, Format, Setting, Snippet};
use crate::state::State;
use crate::state::sealing::seal;
use crate::state::session::Session;
use crate::ui::{Button, CopyButton, ErrorNotice, Icon, MaskedCode, live, text};

#[derive(Clone, Copy)]
struct Subject {
    session: Session,
    choices: Choices,
    credentials: StoredValue<(Arc<Client>, Option<Secret>)>,
    /// None while the sealing for the present choices is under way.
    sealed: RwSignal<Option<Result<Sealed, SealingError>>>,
}

impl Subject {
    fn read<T>(self, read: impl FnOnce(&Format, Snippet) -> T) -> T {
        let (client, secret) = &*self.credentials.read_value();
        let (instance, version) = (self.session.instance(), self.session.known_version());
        let (options, sealed) =
            (self.choices.options().unwrap_or_default(), self.sealed.get().and_then(Result::ok));
        let snippet = Snippet {
            version: version.as_ref(),
            secret: secret.as_ref(),
            sealed: sealed.as_ref(),
            ..Snippet::new(&instance, client, &options)
        };
        read(self.choices.format.get(), snippet)
    }

    fn is_ready(self) -> bool {
        let lacks_seal = self.choices.asks(Setting::SealingCertificate)
            && !matches!(*self.sealed.read(), Some(Ok(_)));
        self.choices.options().is_some() && !lacks_seal
    }

    fn keep_sealed(self) {
        let turns = StoredValue::new(0u32);
        Effect::new(move || {
            *turns.write_value() += 1;
            self.sealed.set(None);
            let (Some(Ok(certificate)), Some(options)) =
                (self.choices.certificate.get(), self.choices.options())
            else {
                return;
            };
            let (turn, instance, (client, secret)) =
                (turns.get_value(), self.session.instance(), self.credentials.get_value());
            spawn_local(async move {
                let sealed = seal(
                    Snippet {
                        secret: secret.as_ref(),
                        ..Snippet::new(&instance, &client, &options)
                    },
                    &certificate,
                )
                .await;
                if turns.try_get_value() == Some(turn) {
                    self.sealed.set(Some(sealed));
                }
            });
        });
    }
}

/// With a `secret`, snippets hold it, masked on screen until `is_revealed`.
#[component]
pub fn Snippets(
    client: Arc<Client>,
    #[prop(optional)] secret: Option<Secret>,
    #[prop(optional_no_strip)] consumer: Option<&'static Consumer>,
    #[prop(optional)] is_revealed: RwSignal<bool>,
) -> impl IntoView {
    let choices = Choices::new(consumer, &client);
    let subject = Subject {
        session: State::get().session,
        choices,
        credentials: StoredValue::new((client, secret)),
        sealed: RwSignal::default(),
    };
    subject.keep_sealed();
    let render = move |is_masked| {
        subject.read(|format, snippet| (format.render)(&Snippet { is_masked, ..snippet }))
    };
    let save = move |()| {
        subject.read(|format, snippet| {
            download::save(&format.file_name(snippet.client), &format.file(&snippet))
        });
    };
    let next = Memo::new(move |_| {
        subject
            .read(|format, snippet| (format.next_step)(&snippet, &format.file_name(snippet.client)))
    });
    let sealing_error = move || {
        let error = subject
            .sealed
            .get()
            .and_then(Result::err)
            .filter(|_| choices.asks(Setting::SealingCertificate));
        error.map(|error| error.to_string()).unwrap_or_default()
    };
    view! {
        <div class="stack">
            <FormatChoices
                choices
                obstacles=text(move || subject.read(|format, snippet| format.obstacles(&snippet)))
            />
            <ErrorNotice message=sealing_error />
            <Show when=move || {
                subject.is_ready()
            }>
                {live(move || next_step(next.get()))} <div class="snippet copyable">
                    <div class="snippet-bar">
                        <CopyButton
                            label="Copy snippet"
                            look="ghost small"
                            value=move || render(false)
                            on_refused=move |()| is_revealed.set(true)
                        />
                        <Button
                            label="Download snippet"
                            look="ghost small"
                            icon=Icon::Download
                            on_click=save
                        />
                    </div>
                    <MaskedCode
                        label="Snippet"
                        masked=move || render(true)
                        whole=move || render(false)
                        is_revealed
                    />
                </div>
            </Show>
        </div>
    }
}

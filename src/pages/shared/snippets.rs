use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::download;
use crate::model::client::Client;
use crate::model::client::secret::Secret;
use crate::model::purpose::Purpose;
use crate::model::snippet::{DEFAULT_NAMESPACE, Format, SecretSource, Snippet, parse_namespace};
use crate::state::State;
use crate::ui::{
    Button, Choice, ChoiceGroup, Code, CopyButton, Icon, Kind, Notes, Select, SelectOption,
    TextField, When, text,
};

/// With a `secret`, snippets hold it, masked on screen until `is_revealed`.
#[component]
pub fn Snippets(
    client: Arc<Client>,
    #[prop(optional)] secret: Option<Secret>,
    #[prop(optional_no_strip)] purpose: Option<Purpose>,
    #[prop(optional)] is_revealed: RwSignal<bool>,
) -> impl IntoView {
    let session = State::get().session;
    let best = Format::best_for(purpose, &client);
    let in_order =
        [best].into_iter().chain(Format::ALL.into_iter().filter(|format| *format != best));
    let options: Vec<_> =
        in_order.map(|format| SelectOption::new(format.label(), format.label())).collect();
    let chosen = RwSignal::new(best.label().to_owned());
    let format = move || {
        Format::ALL.into_iter().find(|format| format.label() == chosen.get()).unwrap_or(best)
    };
    let namespace = RwSignal::new(DEFAULT_NAMESPACE.to_owned());
    let namespace_error =
        text(move || parse_namespace(&namespace.get()).err().unwrap_or_default().into());
    let is_blocked = Signal::derive(move || {
        format() == Format::KubernetesSecret && !namespace_error.get().is_empty()
    });
    let skips_check = RwSignal::new(false);
    let subject = StoredValue::new((client, secret));

    let render = move |is_whole: bool| {
        let (client, secret) = &*subject.read_value();
        let snippet = Snippet {
            instance: &session.instance(),
            client,
            secret: match secret {
                Some(secret) if is_whole => SecretSource::Value(secret),
                Some(_) => SecretSource::Masked,
                None => SecretSource::Absent,
            },
            namespace: &parse_namespace(&namespace.get()).unwrap_or_default(),
            skip_certificate_check: skips_check.get(),
        };
        snippet.render(format())
    };
    let obstacles = text(move || format().obstacles(&subject.read_value().0, &session.instance()));
    let save = move |()| {
        download::save(
            &format().file_name(&subject.read_value().0),
            &(format().file_prefix().to_owned() + &render(true)),
        );
    };
    let skip_warning = text(move || {
        if skips_check.get() { "Anyone on the network path could then read the secret. Prefer trusting the instance's CA." } else { "" }.into()
    });

    view! {
        <div class="stack">
            <div class="snippet-options">
                <Select label="Format" options value=chosen on_change=move |label| chosen.set(label) notes=Notes::default().warning(obstacles) />
                <When is=move || format() == Format::KubernetesSecret>
                    <TextField
                        label="Namespace"
                        kind=Kind::Code
                        value=namespace
                        on_input=move |typed| namespace.set(typed)
                        placeholder=DEFAULT_NAMESPACE
                        notes=Notes::default().error(namespace_error)
                    />
                </When>
                <When is=move || format().connects()>
                    <ChoiceGroup legend="Self-signed certificate" notes=Notes::default().warning(skip_warning)>
                        <Choice label="Skip certificate checks" is_checked=skips_check on_change=move |skips| skips_check.set(skips) />
                    </ChoiceGroup>
                </When>
            </div>
            <When is=move || !is_blocked.get()>
                <div class="snippet copyable">
                    <div class="snippet-bar">
                        <CopyButton label="Copy snippet" look="ghost small" value=move || render(true) on_refused=move |()| is_revealed.set(true) />
                        <Button label="Download snippet" look="ghost small" icon=Icon::Download on_click=save />
                    </div>
                    <Code label="Snippet" text=move || render(is_revealed.get()) />
                </div>
            </When>
        </div>
    }
}

//! In the extension: choosing an instance, and the browser's permission for its host.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::shared::progress::StopAndSave;
use crate::browser::{extension, focus, page};
use crate::model::instance::address::{Address, AddressError, Link, parse_path, parse_prefix};
use crate::state::State;
use crate::ui::{
    Button, Dialog, ErrorNotice, Form, Icon, Kind, Look, Notes, Notice, PageHeader, Size,
    TextField, Tone, live, text_of,
};

const REFUSED: &str = "The browser did not give the permission, and the panel can reach no host without it. \
    Ask again and choose Allow. If the browser asks nothing, a policy may block this host.";
const KEPT: &str =
    "The browser kept the permission. Remove it on the browser's page for extensions.";

/// Asks the browser for one host. Call it within the user's click.
fn ask(origin: &str, error: RwSignal<String>, on_allowed: impl FnOnce() + 'static) {
    let answer = extension::ask_for(origin);
    error.set(String::new());
    spawn_local(async move {
        if answer.await {
            on_allowed();
        } else {
            error.try_set(REFUSED.into());
        }
    });
}

#[component]
pub fn ConnectPage(address: Address) -> impl IntoView {
    let has_paths = !address.token_path.is_empty();
    let address = RwSignal::new(address);
    let error = RwSignal::default();
    let was_submitted = RwSignal::new(false);
    let notes = move |check: fn(&Address) -> Option<AddressError>| {
        Notes::default()
            .error(text_of(move || check(&address.read()).filter(|_| was_submitted.get())))
    };
    let connect = move |()| {
        was_submitted.set(true);
        if let Ok(tidied) = address.get_untracked().tidied(page::origin_of) {
            let query = tidied.query();
            ask(&tidied.instance, error, move || page::load_with(&query));
        }
    };
    focus::after_render(|| {
        focus::first("input");
    });
    view! {
        <div class="sign-in card stack">
            <PageHeader
                title=tr!("Connect")
                lead=tr!(
                    "The browser asks whether Turbokeys may reach this one host. The panel then \
                uses your Turbonomic session there."
                )
            />
            <Form on_submit=connect>
                <TextField
                    label=tr!("Turbonomic address")
                    kind=Kind::Code
                    placeholder="turbonomic.example.com"
                    value=move || address.get().instance
                    on_input=move |typed| address.write().instance = typed
                    notes=notes(|address| Link::parse(&address.instance, page::origin_of).err())
                        .hint(tr!("A host, or any link to it."))
                />
                <TextField
                    label=tr!("API prefix")
                    kind=Kind::Code
                    value=move || address.get().prefix
                    on_input=move |typed| address.write().prefix = typed
                    notes=notes(|address| parse_prefix(&address.prefix).err())
                        .hint(tr!("Optional. Behind IBM Concert, such as /turbonomic."))
                />
                <Show when=move || {
                    has_paths || !address.read().prefix.is_empty()
                        || !address.read().token_path.is_empty()
                }>
                    <TextField
                        label=tr!("Token path")
                        kind=Kind::Code
                        value=move || address.get().token_path
                        on_input=move |typed| address.write().token_path = typed
                        notes=notes(|address| parse_path(&address.token_path).err())
                            .hint(tr!("Optional. By default, /oauth2/token under the prefix."))
                    />
                </Show>
                <ErrorNotice title=tr!("Not connected") message=error />
                <Button label=tr!("Connect") look=Look::Primary />
            </Form>
            <AllowedHosts />
        </div>
    }
}

#[component]
fn AllowedHosts() -> impl IntoView {
    let origins = RwSignal::new(Vec::<String>::new());
    let error = RwSignal::new(String::new());
    let read = move || spawn_local(async move { origins.set(extension::allowed_origins().await) });
    read();
    extension::on_permission_change(read);
    let item = move |origin: String| {
        let host = origin.split_once("://").map_or("", |(_, host)| host).to_owned();
        let href = Address { instance: origin.clone(), ..Address::default() }.query();
        let forget = move |()| {
            let origin = origin.clone();
            spawn_local(async move {
                let is_forgotten = extension::forget(&origin).await;
                error.set(if is_forgotten { "" } else { KEPT }.into());
            });
        };
        view! {
            <li>
                <a href=href translate="no">
                    {host.clone()}
                </a>
                <Button
                    label=format!("Forget {host}")
                    look=Look::Ghost
                    size=Size::Small
                    hide_label=true
                    icon=Icon::Close
                    on_click=forget
                />
            </li>
        }
    };
    view! {
        <Show when=move || !origins.read().is_empty()>
            <section class="allowed-hosts" aria-labelledby="allowed-hosts">
                <h2 id="allowed-hosts">"Allowed hosts"</h2>
                <ul>{live(move || origins.get().into_iter().map(item).collect_view())}</ul>
            </section>
        </Show>
        <ErrorNotice message=error />
    }
}

/// The way back to the Connect screen. Absent on the web.
#[component]
pub fn OtherInstanceLink() -> impl IntoView {
    extension::is_here().then(|| {
        view! {
            <p>
                <a href="index.html">"Choose another instance"</a>
            </p>
        }
    })
}

/// Over the user's work, which stays.
#[component]
pub fn PermissionDialog() -> impl IntoView {
    let instance = State::get().session.instance();
    let message = format!(
        "The browser no longer lets Turbokeys reach {}. Allow it again to carry on.",
        instance.host()
    );
    view! {
        <Dialog title=tr!("The permission was withdrawn") class="narrow">
            <div class="dialog-body stack">
                <p role="alert">{message}</p>
                <AllowAgain />
                <StopAndSave />
                <OtherInstanceLink />
            </div>
        </Dialog>
    }
}

#[component]
pub fn AllowAgain() -> impl IntoView {
    let instance = State::get().session.instance();
    let error = RwSignal::default();
    view! {
        <ErrorNotice message=error />
        <Button
            label=tr!("Allow again")
            look=Look::Primary
            on_click=move |()| ask(&instance.origin, error, || ())
        />
    }
}

/// An extension's page cannot join a container, so it would act with another session.
#[component]
pub fn ContainerWarning(#[prop(into)] on_continue: Callback<()>) -> impl IntoView {
    view! {
        <PageHeader title=tr!("The panel cannot use this container's session") />
        <Notice
            tone=Tone::Warning
            message=tr!(
                "You came from a container tab. The panel works outside containers, so it would act \
                 as whoever is signed in there, who may be another user."
            )
        >
            <Button
                label=tr!("Continue outside the container")
                size=Size::Small
                on_click=on_continue
            />
        </Notice>
    }
}

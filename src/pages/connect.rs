//! In the extension: choosing an instance, and the browser's permission for its host.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::shared::progress::StopAndSave;
use crate::browser::{extension, focus, page};
use crate::model::instance::address::{Address, parse_path, parse_prefix, split_link};
use crate::state::State;
use crate::ui::{
    Button, Dialog, ErrorNotice, Form, Icon, Kind, Notes, PageHeader, TextField, live, text,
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
    let (address, error, was_submitted) =
        (RwSignal::new(address), RwSignal::default(), RwSignal::new(false));
    let notes = move |check: fn(&Address) -> Option<&'static str>| {
        Notes::default().error(text(move || {
            check(&address.read()).filter(|_| was_submitted.get()).unwrap_or_default().into()
        }))
    };
    let connect = move |()| {
        was_submitted.set(true);
        if let Ok(tidied) = address.get_untracked().tidied() {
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
                title="Connect"
                lead="The browser asks whether Turbokeys may reach this one host. The panel then \
                uses your Turbonomic session there."
            />
            <Form on_submit=connect>
                <TextField
                    label="Turbonomic address"
                    kind=Kind::Code
                    placeholder="turbonomic.example.com"
                    value=move || address.get().instance
                    on_input=move |typed| address.write().instance = typed
                    notes=notes(|address| split_link(&address.instance).err())
                        .hint("A host, or any link to it.")
                />
                <TextField
                    label="API prefix"
                    kind=Kind::Code
                    value=move || address.get().prefix
                    on_input=move |typed| address.write().prefix = typed
                    notes=notes(|address| parse_prefix(&address.prefix).err())
                        .hint("Optional. Behind IBM Concert, such as /turbonomic.")
                />
                <Show when=move || {
                    has_paths || !address.read().prefix.is_empty()
                        || !address.read().token_path.is_empty()
                }>
                    <TextField
                        label="Token path"
                        kind=Kind::Code
                        value=move || address.get().token_path
                        on_input=move |typed| address.write().token_path = typed
                        notes=notes(|address| parse_path(&address.token_path).err())
                            .hint("Optional. By default, /oauth2/token under the prefix.")
                    />
                </Show>
                <ErrorNotice title="Not connected" message=error />
                <Button label="Connect" look="primary" />
            </Form>
            <AllowedHosts />
        </div>
    }
}

#[component]
fn AllowedHosts() -> impl IntoView {
    let (origins, error) = (RwSignal::new(Vec::<String>::new()), RwSignal::new(String::new()));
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
                    look="ghost icon-only small"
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
    let (instance, error) = (State::get().session.instance(), RwSignal::default());
    let message = format!(
        "The browser no longer lets Turbokeys reach {}. Allow it again to carry on.",
        instance.host()
    );
    view! {
        <Dialog title="The permission was withdrawn" class="narrow">
            <div class="dialog-body stack">
                <p role="alert">{message}</p>
                <ErrorNotice message=error />
                <Button
                    label="Allow again"
                    look="primary"
                    on_click=move |()| ask(&instance.origin, error, || ())
                />
                <StopAndSave />
                <OtherInstanceLink />
            </div>
        </Dialog>
    }
}

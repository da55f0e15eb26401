//! The extension's screens for choosing an instance and getting permission to access its host.

use super::language::LanguageSelect;
use super::permission::{AllowAgain, ask};
use super::requests::progress::StopWork;
use crate::browser::{extension, page};
use crate::model::instance::address::{Address, AddressError, Link, parse_path, parse_prefix};
use crate::model::text::url;
use crate::pages::prelude::*;

const KEPT: Message = message!(
    "The browser did not remove the permission. Remove it on the browser's extensions page."
);

/// The query string that opens `address`, keeping this tab's `lang` parameter.
fn query_for(address: &Address) -> String {
    let language = url::parameter(&page::query(), "lang").unwrap_or_default();
    url::query(&[&address.parameters()[..], &[("lang", language)]].concat())
}

#[component]
pub fn ConnectPage(address: Address) -> impl IntoView {
    let address = kept_signal(address);
    let error = kept_signal(None);
    let was_submitted = kept_signal(false);
    let connect = move |()| {
        was_submitted.set(true);
        if let Ok(tidied) = address.get_untracked().tidied() {
            let query = query_for(&tidied);
            ask(&tidied.instance, error, move || page::load_with(&query));
        }
    };
    focus::first_after_render("input");
    view! {
        <div class="sign-in card stack">
            <PageHeader
                title=tr!("Connect")
                lead=tr!(
                    "Turbokeys needs access to this host only, and uses your Turbonomic session \
                     there. The browser may ask you to allow this."
                )
            />
            <Form on_submit=connect>
                <AddressFields address was_submitted />
                <ErrorNotice title=tr!("Not connected") message=text_of(move || error.get()) />
                <Button label=tr!("Connect") look=Look::Primary />
            </Form>
            <AllowedHosts />
            <LanguageSelect />
        </div>
    }
}

#[component]
fn AddressFields(address: RwSignal<Address>, was_submitted: RwSignal<bool>) -> impl IntoView {
    let began_with_token_path = !address.read_untracked().token_path.is_empty();
    let shows_token_path = move || {
        let address = address.read();
        began_with_token_path || !address.prefix.is_empty() || !address.token_path.is_empty()
    };
    let notes = move |hint: &'static str, check: fn(&Address) -> Option<AddressError>| {
        let error = move || if was_submitted.get() { check(&address.read()) } else { None };
        Notes::default().hint(hint).error(text_of(error))
    };
    let instance_notes =
        notes(tr!("The instance's host name, or any link to the instance."), |address| {
            Link::parse(&address.instance).err()
        });
    let prefix_notes =
        notes(tr!("Optional. Used behind IBM Concert, for example /turbonomic."), |address| {
            parse_prefix(&address.prefix).err()
        });
    let token_notes = notes(
        tr!("Optional. The default is the API prefix followed by /oauth2/token."),
        |address| parse_path(&address.token_path).err(),
    );
    view! {
        <TextField
            label=tr!("Turbonomic address")
            kind=Kind::Code
            placeholder="turbonomic.example.com"
            value=move || address.get().instance
            on_input=move |typed| address.write().instance = typed
            notes=instance_notes
        />
        <TextField
            label=tr!("API prefix")
            kind=Kind::Code
            value=move || address.get().prefix
            on_input=move |typed| address.write().prefix = typed
            notes=prefix_notes
        />
        <Show when=shows_token_path>
            <TextField
                label=tr!("Token path")
                kind=Kind::Code
                value=move || address.get().token_path
                on_input=move |typed| address.write().token_path = typed
                notes=token_notes
            />
        </Show>
    }
}

#[component]
fn AllowedHosts() -> impl IntoView {
    let origins = RwSignal::new(Vec::<String>::new());
    let error = kept_signal(None);
    let read = move || spawn_local(async move { origins.set(extension::allowed_origins().await) });
    read();
    let stop_listening = StoredValue::new_local(extension::on_permission_change(read));
    on_cleanup(move || stop_listening.with_value(|stop| stop()));
    let item = move |origin: String| {
        let host = origin.split_once("://").map_or("", |(_, host)| host).to_owned();
        let href = query_for(&Address { instance: origin.clone(), ..Address::default() });
        let forget = move |()| {
            let origin = origin.clone();
            spawn_local(async move {
                let is_forgotten = extension::forget(&origin).await;
                error.set(if is_forgotten { None } else { Some(KEPT) });
            });
        };
        view! {
            <li>
                <a href=href translate="no">
                    {host.clone()}
                </a>
                <CloseButton label=tr!("Forget {host}", host) on_click=forget />
            </li>
        }
    };
    view! {
        <Show when=move || !origins.read().is_empty()>
            <section class="allowed-hosts" aria-labelledby="allowed-hosts">
                <h2 id="allowed-hosts">{tr!("Allowed hosts")}</h2>
                <ul>{live(move || origins.get().into_iter().map(item).collect_view())}</ul>
            </section>
        </Show>
        <ErrorNotice message=text_of(move || error.get()) />
    }
}

/// A link back to the Connect screen. Shown only in the extension.
#[component]
pub fn OtherInstanceLink() -> impl IntoView {
    let href = format!("index.html{}", query_for(&Address::default()));
    let link = view! { <a href=href>{tr!("Choose another instance")}</a> };
    extension::is_here().then(|| view! { <p>{link}</p> })
}

/// A dialog rather than a page, so that the user's unfinished work is kept.
#[component]
pub fn PermissionDialog() -> impl IntoView {
    let instance = State::get().session.instance();
    let message = tr!(
        "The browser no longer lets Turbokeys access {host}. Choose “Allow again” to continue.",
        host = instance.host()
    );
    view! {
        <Dialog title=tr!("Permission was removed") class="narrow">
            <div class="dialog-body stack">
                <p role="alert">{message}</p>
                <AllowAgain />
                <StopWork />
                <OtherInstanceLink />
            </div>
        </Dialog>
    }
}

/// An extension page cannot open in a Firefox container, so it would use a different session.
#[component]
pub fn ContainerWarning(#[prop(into)] on_continue: Callback<()>) -> impl IntoView {
    view! {
        <PageHeader title=tr!("Turbokeys cannot use the session of a Firefox container tab") />
        <Notice
            tone=Tone::Warning
            message=tr!(
                "You opened Turbokeys from a container tab. Turbokeys uses the session outside \
                 containers, which may belong to a different user."
            )
        >
            <Button label=tr!("Continue outside the container") on_click=on_continue />
        </Notice>
    }
}

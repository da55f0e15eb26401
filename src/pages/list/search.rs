//! The search box, and what it says about a pasted list or token.

use leptos::ev;
use leptos::prelude::*;
use web_sys::{HtmlInputElement, InputEvent, KeyboardEvent};

use crate::browser::focus;
use crate::i18n::{join, list};
use crate::model::client::Client;
use crate::model::fleet::search::{LINE_BREAK, Search};
use crate::model::text::{one_line, short_name};
use crate::model::token;
use crate::state::State;
use crate::ui::{Kind, Notice, TextField, Tone, live};

#[component]
pub fn SearchBox() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let search = move |typed: String| {
        let is_private = Search::is_private(clients.fleet().entries(), &typed);
        router.amend_query(|query| {
            (query.filter.search, query.filter.is_private) = (typed, is_private)
        });
    };
    // An input would turn line breaks into spaces, which a name can contain.
    let keep_lines_apart = move |event: InputEvent| {
        let Some(text) = event.data().filter(|text| text.trim().contains(['\n', '\t'])) else {
            return;
        };
        let items = text.split(['\n', '\t']).map(str::trim).filter(|item| !item.is_empty());
        let line = match token::find_jwt(&text) {
            Some(token) => token.expose().into(),
            None => join(items, &format!(" {LINE_BREAK} ")),
        };
        let input: HtmlInputElement = event_target(&event);
        event.prevent_default();
        _ = input.set_range_text(&line);
        search(input.value());
    };
    let shortcut = window_event_listener(ev::keydown, focus_search_on_slash);
    on_cleanup(move || shortcut.remove());
    view! {
        <TextField
            label=tr!("Search clients")
            kind=Kind::Search
            placeholder=tr!("Search by name, ID, role, owner or cluster")
            value=move || router.query().filter.search
            on_input=search
            on:beforeinput=keep_lines_apart
        >
            <kbd aria-hidden="true">"/"</kbd>
        </TextField>
    }
}

#[component]
pub fn SearchRemark(search: Memo<Search>) -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let remark = Memo::new(move |_| match &*search.read() {
        Search::List { unmatched, .. } if !unmatched.is_empty() => {
            let title = tr!("{count} entry matches no client"
                | "{count} entries match no client" % unmatched.len());
            Some((title, one_line(&list(unmatched), 2000)))
        }
        Search::Token(Some(id)) => Some(about_token(id, clients.get(id).as_deref())),
        Search::Token(None) => Some(about_opaque_token()),
        Search::Words(_) if router.query().filter.is_private => Some(about_opaque_token()),
        Search::List { .. } | Search::Words(_) => None,
    });
    let notice =
        |(title, message): (String, String)| view! { <Notice tone=Tone::Info title message /> };
    view! { <div aria-live="polite">{live(move || remark.get().map(notice))}</div> }
}

/// Returns a title and a message.
fn about_token(id: &str, client: Option<&Client>) -> (String, String) {
    match client {
        Some(client) => (
            tr!("This token belongs to “{name}”", name = client.short_label()),
            tr!("If the token has leaked, open the client and choose “Revoke and replace”.").into(),
        ),
        None => (
            tr!("This token names no client in the list").into(),
            tr!(
                "The token's client ID is {id}. That client may have been deleted, or may belong to another instance.",
                id = short_name(id)
            ),
        ),
    }
}

fn about_opaque_token() -> (String, String) {
    let message = tr!(
        "If this text is a token, it is opaque, so Turbokeys cannot tell which client it belongs to."
    );
    (tr!("No client has this name or ID").into(), message.into())
}

fn focus_search_on_slash(event: KeyboardEvent) {
    let is_typing = focus::current()
        .is_some_and(|element| element.matches("input:not([type=checkbox]), textarea") == Ok(true));
    if event.key() == "/"
        && !event.ctrl_key()
        && !event.meta_key()
        && !is_typing
        && focus::first("[type=search]")
    {
        event.prevent_default();
    }
}

//! The search box, and what it says about a pasted list or token.

use leptos::ev;
use web_sys::{HtmlInputElement, InputEvent, KeyboardEvent};

use crate::model::fleet::name::Name;
use crate::model::fleet::pasted_list::{PastedList, SEPARATORS};
use crate::model::fleet::search::{LINE_BREAK, Search, may_be_part_of_credential};
use crate::pages::prelude::*;

const MAX_NOTICES: usize = 10;

#[component]
pub fn SearchBox() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let search = move |typed: String| {
        let is_private = Search::is_private(clients.fleet().entries(), &typed);
        router.amend_query(|query| {
            (query.filter.search, query.filter.is_private) = (typed, is_private)
        });
    };
    // An input would turn line breaks into spaces, and join a pasted name to the one before it.
    let keep_entries_apart = move |event: InputEvent| {
        let (input, text) =
            (event_target::<HtmlInputElement>(&event), event.data().unwrap_or_default());
        let is_list = |text: &str| text.trim().contains(SEPARATORS) || text.contains(LINE_BREAK);
        let adds_to_list = event.input_type() == "insertFromPaste" && is_list(&input.value());
        if !event.cancelable() || !(adds_to_list || (text.chars().count() > 1 && is_list(&text))) {
            return;
        }
        event.prevent_default();
        _ = input.set_range_text(&format!("\n{text}\n").replace('\n', LINE_BREAK));
        let all = input.value();
        let lines = all.split(LINE_BREAK).map(str::trim).filter(|line| !line.is_empty());
        input.set_value(&join(lines, &format!(" {LINE_BREAK} ")));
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
            on:beforeinput=keep_entries_apart
        >
            <kbd aria-hidden="true">"/"</kbd>
        </TextField>
    }
}

#[component]
pub fn SearchRemark(search: Memo<Search>) -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let has_credential =
        move || Search::has_credential(clients.fleet().entries(), &router.query().filter.search);
    let remarks = Memo::new(move |_| match &*search.read() {
        Search::List(PastedList { unmatched, keys }) if !unmatched.is_empty() => {
            let title = tr!("{count} entry matches no client"
                | "{count} entries match no client" % unmatched.len());
            let is_secret = unmatched.iter().any(|entry| may_be_part_of_credential(entry));
            vec![match is_secret {
                true if keys.is_empty() => about_opaque_token(),
                true => (title, String::new()),
                false => (title, about_unmatched(unmatched, &clients.fleet())),
            }]
        }
        Search::Tokens(ids) if ids.is_empty() => vec![about_opaque_token()],
        Search::Tokens(ids) => ids
            .iter()
            .take(MAX_NOTICES)
            .map(|id| about_token(id, clients.get(id).as_deref()))
            .collect(),
        Search::Words(_) if has_credential() => vec![about_opaque_token()],
        Search::List(_) | Search::Words(_) => Vec::new(),
    });
    let notice =
        |(title, message): (String, String)| view! { <Notice tone=Tone::Info title message /> };
    let notices = move || remarks.get().into_iter().map(notice).collect_view();
    view! { <div aria-live="polite">{live(notices)}</div> }
}

/// A ticket often has the name from before a rotation.
fn about_unmatched(entries: &[String], fleet: &Fleet) -> String {
    let newest = entries.iter().filter_map(|entry| fleet.newest_of(&Name::new(entry).lineage));
    let names = one_line(&list(newest.map(|entry| entry.client.short_label())), 2000);
    let entries = one_line(&list(entries), 2000);
    if names.is_empty() {
        entries
    } else {
        tr!("{entries}. Other versions exist: {names}", entries, names)
    }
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
                "The token was issued to {id}. It may be a user's token, or another instance's, and may still work. A deleted client's token does not work.",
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

//! `#/token`: get a token or paste one, see what it says, and call the API with it.

mod call;
mod inspect;
mod request;

use leptos::prelude::*;

use crate::state::work::Work;
use crate::ui::{Card, Code, PageHeader, kept_signal, live, text_of};

#[component]
pub fn TesterPage(client: Option<String>) -> impl IntoView {
    let tester = Work::get().tester;
    // A wipe gives a fresh form, without the secret.
    let request_form = move || {
        tester.wipes();
        view! { <request::RequestForm client=client.clone() /> }
    };
    // The server's reply outranks what a token says of itself, so only one of the two shows.
    let was_submitted = kept_signal(false);
    let has_reply = kept_signal(false);
    view! {
        <PageHeader
            title=tr!("Token tester")
            lead=tr!(
                "Try credentials as a consumer would: these requests carry none of your cookies, \
            and nothing is stored."
            )
        />
        <div class="columns">
            <Card title=tr!("1. Get a token")>{live(request_form)}</Card>
            <div class="stack">
                <Card title=tr!("2. Inspect it, or paste one")>
                    <inspect::Inspector was_submitted has_reply />
                </Card>
                <Card title=tr!("3. Use it")>
                    <call::CallForm was_submitted has_reply />
                </Card>
            </div>
        </div>
    }
}

/// The last request, with its credential masked.
#[component]
fn SentRequest(label: &'static str, sent: RwSignal<Option<String>>) -> impl IntoView {
    view! {
        <Show when=move || sent.read().is_some()>
            <div class="field">
                <h3>{tr!("Request sent, with its credential masked")}</h3>
                <Code label text=text_of(move || sent.get()) />
            </div>
        </Show>
    }
}

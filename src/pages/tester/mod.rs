//! `#/token`: get or paste a token, inspect it, and call the API with it.

mod call;
mod inspect;
pub mod problem;
mod request;

use crate::pages::prelude::*;

#[component]
pub fn TesterPage(client: Option<String>) -> impl IntoView {
    let tester = Work::get().tester;
    // Rebuild the form whenever the tester wipes its credentials, so that the typed secret is
    // cleared.
    let request_form = move || {
        tester.wipes();
        view! { <request::RequestForm client=client.clone() /> }
    };
    // The server's response is more reliable than the token's own claims, so `has_response` hides the
    // warning that is based on the claims.
    let was_submitted = kept_signal(false);
    let has_response = kept_signal(false);
    view! {
        <PageHeader
            title=tr!("Token tester")
            lead=tr!(
                "Test credentials the way an application would use them. These requests do not \
                 send your cookies, and nothing is stored."
            )
        />
        <div class="columns">
            <Card title=tr!("1. Get a token")>{live(request_form)}</Card>
            <div class="stack">
                <Card title=tr!("2. Inspect or paste a token")>
                    <inspect::Inspector was_submitted has_response />
                </Card>
                <Card title=tr!("3. Use the token")>
                    <call::CallForm was_submitted has_response />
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
                <h3>{tr!("Request sent (credentials masked)")}</h3>
                <Code label text=text_of(move || sent.get()) />
            </div>
        </Show>
    }
}

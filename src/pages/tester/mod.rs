//! `#/token`: get a token or paste one, see what it says, and call the API with it.

mod call;
mod inspect;
mod request;

use leptos::prelude::*;

use crate::model::client::secret::Secret;
use crate::model::token::{self, TokenFacts};
use crate::state::State;
use crate::state::trial::Trial;
use crate::ui::{Card, Code, PageHeader, live};

/// The token in the field, with all that is known of it.
fn current_token(trial: Trial) -> Result<(Secret, TokenFacts), &'static str> {
    let value = token::parse_pasted(&trial.token_text.read())?;
    let issued =
        trial.issued.get().filter(|issued| issued.value == value).map(|issued| issued.facts);
    let facts = issued.or_else(|| token::claims(&value).as_ref().map(TokenFacts::from_claims));
    Ok((value, facts.unwrap_or_default()))
}

#[component]
pub fn TesterPage(client: Option<String>) -> impl IntoView {
    let wipes = State::get().trial.wipes;
    // A wipe gives a fresh form, without the secret.
    let request_form = move || {
        wipes.track();
        view! { <request::RequestForm client=client.clone() /> }
    };
    // The server's reply outranks what a token says of itself, so only one of the two shows.
    let (was_submitted, has_reply) = (RwSignal::new(false), RwSignal::new(false));
    view! {
        <PageHeader
            title="Token tester"
            lead="Try credentials as a consumer would: these requests carry none of your cookies, \
            and nothing is stored."
        />
        <div class="columns">
            <Card title="1. Get a token">{live(request_form)}</Card>
            <div class="stack">
                <Card title="2. Inspect it, or paste one">
                    <inspect::Inspector was_submitted has_reply />
                </Card>
                <Card title="3. Use it">
                    <call::CallForm was_submitted has_reply />
                </Card>
            </div>
        </div>
    }
}

/// The last request, with its credential masked.
#[component]
fn SentRequest(label: &'static str, sent: RwSignal<String>) -> impl IntoView {
    view! {
        <Show when=move || !sent.get().is_empty()>
            <div class="field">
                <h3>"Request sent, with its credential masked"</h3>
                <Code label text=sent />
            </div>
        </Show>
    }
}

use serde_json::Value;

use crate::model::Timestamp;
use crate::model::client::lifetime;
use crate::model::client::secret::Secret;
use crate::model::token::diagnosis::{Diagnosis, Listing};
use crate::model::token::{self, TokenFacts};
use crate::pages::clients::facts::{client_link, code, values};
use crate::pages::prelude::*;
use crate::pages::tester::problem::ProblemNotice;
use crate::state::tester::Problem;

#[component]
pub fn Inspector(was_submitted: RwSignal<bool>, has_response: RwSignal<bool>) -> impl IntoView {
    let tester = Work::get().tester;
    let token = Memo::new(move |_| tester.token());
    let tick = ticking_clock();
    let now = Signal::derive(move || {
        tick.track();
        clock::server_now()
    });
    let error = move || {
        let is_expected = was_submitted.get() || !tidy(&tester.token_text()).is_empty();
        if is_expected { token.get().err() } else { None }
    };
    let facts = Signal::derive(move || token.get().map(|token| token.facts).unwrap_or_default());
    let to_copy = move || match token.get() {
        Ok(token) => token.value.expose().into(),
        Err(_) => tester.token_text(),
    };
    view! {
        <TextField
            label=tr!("Access token")
            kind=Kind::LongCode
            value=move || tester.token_text()
            on_input=move |typed| tester.type_token(typed)
            notes=Notes::default().error(text_of(error))
        >
            <CopyButton label=tr!("Copy access token") value=to_copy />
        </TextField>
        <TokenWarning facts now has_response />
        {live(move || token.get().ok().map(|token| details(&token.value, token.facts, now)))}
    }
}

/// Warns about problems that are visible in the token itself, until the server has responded to a
/// call.
#[component]
fn TokenWarning(
    facts: Signal<TokenFacts>,
    now: Signal<Timestamp>,
    has_response: RwSignal<bool>,
) -> impl IntoView {
    let State { clients, freshness, .. } = State::get();
    let tester = Work::get().tester;
    // A pasted token's client may be newer than the list.
    Effect::new(move || {
        let id = facts.get().client_id;
        let is_absent = |listing: Listing| matches!(listing, Listing::Absent);
        if untrack(|| tester.with_listing(id.as_deref(), is_absent)) {
            freshness.refresh();
        }
    });
    // A memo, so that the alert updates once when the token expires and not every second.
    let has_expired =
        Memo::new(move |_| facts.get().expires_at.is_some_and(|expiry| expiry <= now.get()));
    let diagnosis = Memo::new(move |_| {
        // Use `get` rather than `track`, because a memo that is never read never runs.
        has_expired.get();
        let facts = facts.get();
        let id = if clients.is_reading() { None } else { facts.client_id.as_deref() };
        tester.with_listing(id, |listing| Diagnosis::of_token(&facts, listing, clock::server_now()))
    });
    live(move || {
        let diagnosis = diagnosis.get();
        if diagnosis.causes.is_empty() || has_response.get() {
            return None;
        }
        let title = match diagnosis.alternatives {
            true => tr!("This token may be rejected"),
            false => tr!("This token will probably be rejected"),
        };
        let problem = Problem { evidence: None, diagnosis };
        Some(view! { <ProblemNotice title problem /> })
    })
}

fn moment(at: Timestamp, now: Signal<Timestamp>) -> AnyView {
    view! {
        <span prop:textContent=text(move || lifetime::relative(at - now.get()))></span>
        <span class="hint">{time(Some(at))}</span>
    }
    .into_any()
}

fn details(value: &Secret, facts: TokenFacts, now: Signal<Timestamp>) -> impl IntoView + use<> {
    let clients = State::get().clients;
    let client = facts.client_id.and_then(|id| clients.get(&id));
    let unknown = || tr!("The token does not show its scope.").into_any();
    let timer = |at| view! { <span role="timer">{moment(at, now)}</span> }.into_any();
    let known = [
        client.map(|client| (tr!("Client"), client_link(&client))),
        Some((tr!("Scope"), facts.scopes.map_or_else(unknown, |scopes| values(&scopes)))),
        facts.expires_at.map(|at| (tr!("Expires"), timer(at))),
    ];
    let claim = |name, value: &Value| match token::claim_time(name, value) {
        Some(at) => moment(at, now),
        None => code(&value.as_str().map_or_else(|| value.to_string(), str::to_owned)),
    };
    let claims = token::claims(value);
    let opaque =
        tr!("This token is not a JWT, so it has no claims to show. You can still use it below.");
    let claims = claims.as_ref().map(|claims| {
        let all = claims.iter().map(|(name, value)| (&**name, claim(name, value)));
        view! {
            <details open=!facts.issued_here>
                <summary>{tr!("JWT claims (the signature is not checked)")}</summary>
                {fact_list("facts compact", all.collect()).attr("translate", "no")}
            </details>
        }
    });
    let opaque = claims.is_none().then(|| view! { <p class="hint">{opaque}</p> });
    (fact_list("facts compact", known.into_iter().flatten().collect()), claims, opaque)
}

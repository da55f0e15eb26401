use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{SentRequest, current_token};
use crate::api::token::{ApiReply, SHOWN_KILOBYTES};
use crate::model::instance::api_path;
use crate::model::text::json;
use crate::model::token::request::masked_bearer_request;
use crate::pages::shared::problem::ProblemNotice;
use crate::state::State;
use crate::state::trial::Call;
use crate::ui::{Button, Code, Form, Kind, Notes, Notice, TextField, Tone, live, text};

#[component]
pub fn CallForm(was_submitted: RwSignal<bool>, has_reply: RwSignal<bool>) -> impl IntoView {
    let State { trial, session, .. } = State::get();
    let path = RwSignal::new(session.instance().example_path());
    let (path_error, sent) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let (call, is_pending) = (RwSignal::new(None::<Call>), RwSignal::new(false));
    let forget_call = move || {
        call.set(None);
        sent.set(String::new());
        has_reply.set(false);
    };
    // A reply belongs to the token that it was asked with.
    Effect::new(move || {
        trial.token_text.track();
        was_submitted.set(false);
        forget_call();
    });
    let submit = move |()| {
        if is_pending.get() {
            return;
        }
        was_submitted.set(true);
        forget_call();
        let parsed = api_path::parse(&path.get(), &session.instance().origin);
        path_error.set(parsed.clone().err().unwrap_or_default().into());
        let (Ok(path), Ok((token, facts))) = (parsed, current_token(trial)) else { return };
        is_pending.set(true);
        sent.set(masked_bearer_request(&path));
        spawn_local(async move {
            let result = trial.call_api(&path, &token, &facts).await;
            if is_pending.try_set(false).is_none() && !sent.get_untracked().is_empty() {
                has_reply.set(
                    result
                        .reply
                        .as_ref()
                        .is_some_and(|reply| matches!(reply.status, 200..300 | 401 | 403)),
                );
                call.set(Some(result));
            }
        });
    };
    let type_path = move |typed| {
        path.set(typed);
        path_error.set(String::new());
    };
    let status = move || match call.get().and_then(|call| call.reply) {
        Some(reply) => format!("Status {} in {} ms", reply.status, reply.milliseconds),
        None if is_pending.get() => "Calling…".into(),
        None if sent.get().is_empty() => "The reply will appear here.".into(),
        None => "No reply".into(),
    };
    view! {
        <Form on_submit=submit>
            <TextField
                label="API path"
                kind=Kind::Code
                value=path
                on_input=type_path
                notes=Notes::default().hint("Any GET on this instance.").error(path_error)
            >
                <Button label="Call the API" look="primary" is_busy=is_pending />
            </TextField>
        </Form>
        <section class="stack" aria-label="API response">
            <p
                class=move || if sent.read().is_empty() { "muted" } else { "reply-status" }
                role="status"
                prop:textContent=text(status)
            ></p>
            {live(move || call.get().map(outcome))}
        </section>
        <SentRequest label="API request" sent />
    }
}

fn outcome(Call { reply, problem }: Call) -> impl IntoView {
    let body = |ApiReply { body, is_cut, .. }| {
        let notice =
            format!("The reply is large, so it is cut after the first {SHOWN_KILOBYTES} KB.");
        view! {
            {is_cut.then(|| view! { <Notice tone=Tone::Info message=notice /> })}
            <Code label="Reply" text=json::indent_if_json(&body) />
        }
    };
    view! {
        {problem.map(|problem| view! { <ProblemNotice title="The call failed" problem /> })}
        {reply.filter(|reply| !reply.body.is_empty()).map(body)}
    }
}

use leptos::prelude::*;

use super::SentRequest;
use crate::api::token::{ApiReply, SHOWN_KILOBYTES};
use crate::model::instance::api_path;
use crate::model::text::json;
use crate::model::token::request::masked_bearer_request;
use crate::pages::shared::problem::ProblemNotice;
use crate::state::State;
use crate::state::tester::Call;
use crate::ui::{
    Button, Code, Form, Kind, Look, Notes, Notice, TextField, Tone, ViewTask, live, text, text_of,
};

#[component]
pub fn CallForm(was_submitted: RwSignal<bool>, has_reply: RwSignal<bool>) -> impl IntoView {
    let State { tester, session, .. } = State::get();
    let path = RwSignal::new(session.instance().example_path());
    let path_error = RwSignal::new(None);
    let sent = RwSignal::new(String::new());
    let call = RwSignal::new(None::<Call>);
    let task = ViewTask::new();
    let forget_call = move || {
        task.cancel();
        call.set(None);
        sent.set(String::new());
        has_reply.set(false);
    };
    // A reply belongs to the token that it was asked with.
    Effect::new(move || {
        tester.token_text();
        was_submitted.set(false);
        forget_call();
    });
    let submit = move |()| {
        if task.is_pending() {
            return;
        }
        was_submitted.set(true);
        forget_call();
        let parsed = api_path::parse(&path.get(), &session.instance().origin);
        path_error.set(parsed.clone().err());
        let (Ok(path), Ok(token)) = (parsed, tester.token()) else { return };
        sent.set(masked_bearer_request(&path));
        task.start(async move {
            let result = tester.call_api(&path, &token).await;
            let status = result.reply.as_ref().map(|reply| reply.status);
            has_reply.set(matches!(status, Some(200..300 | 401 | 403)));
            call.set(Some(result));
        });
    };
    let type_path = move |typed| {
        path.set(typed);
        path_error.set(None);
    };
    let status = move || match call.get().and_then(|call| call.reply) {
        Some(reply) => format!("Status {} in {} ms", reply.status, reply.milliseconds),
        None if task.is_pending() => "Calling…".into(),
        None if sent.get().is_empty() => "The reply will appear here.".into(),
        None => "No reply".into(),
    };
    view! {
        <Form on_submit=submit>
            <TextField
                label=tr!("API path")
                kind=Kind::Code
                value=path
                on_input=type_path
                notes=Notes::default()
                    .hint(tr!("Any GET on this instance."))
                    .error(text_of(move || path_error.get()))
            >
                <Button
                    label=tr!("Call the API")
                    look=Look::Primary
                    is_busy=move || task.is_pending()
                />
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
        <SentRequest label=tr!("API request") sent />
    }
}

fn outcome(Call { reply, problem }: Call) -> impl IntoView {
    let body = |ApiReply { body, is_cut, .. }| {
        let notice =
            format!("The reply is large, so it is cut after the first {SHOWN_KILOBYTES} KB.");
        view! {
            {is_cut.then(|| view! { <Notice tone=Tone::Info message=notice /> })}
            <Code label=tr!("Reply") text=json::indent_if_json(&body) />
        }
    };
    view! {
        {problem.map(|problem| view! { <ProblemNotice title=tr!("The call failed") problem /> })}
        {reply.filter(|reply| !reply.body.is_empty()).map(body)}
    }
}

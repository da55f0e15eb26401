//! Step 3: calling the API with the token.

use super::SentRequest;
use crate::api::token::{ApiReply, SHOWN_KILOBYTES};
use crate::model::instance::api_path;
use crate::model::token::request::masked_bearer_request;
use crate::pages::prelude::*;
use crate::pages::tester::problem::ProblemNotice;
use crate::state::tester::Call;

#[component]
pub fn CallForm(was_submitted: RwSignal<bool>, has_response: RwSignal<bool>) -> impl IntoView {
    let session = State::get().session;
    let tester = Work::get().tester;
    let path = kept_signal(session.instance().example_path());
    let path_error = kept_signal(None);
    let sent = kept_signal(None);
    let call = kept_signal(None);
    let task = ViewTask::new();
    let forget_call = move || {
        task.cancel();
        call.set(None);
        sent.set(None);
        has_response.set(false);
    };
    // Clear the response when the token changes, because the response applies only to the old
    // token.
    let start_afresh = move |_: &String, _: Option<&String>, _| {
        was_submitted.set(false);
        forget_call();
    };
    Effect::watch(move || tester.token_text(), start_afresh, false);
    let submit = move |()| {
        if task.is_pending() {
            return;
        }
        was_submitted.set(true);
        forget_call();
        let parsed = api_path::parse(&path.get(), &session.instance().origin);
        path_error.set(parsed.clone().err());
        let Ok(path) = parsed else { return };
        let Ok(token) = tester.token() else { return };
        sent.set(Some(masked_bearer_request(&path)));
        task.start(async move {
            let result = tester.call_api(&path, &token).await;
            let status = result.response.as_ref().map(|response| response.status);
            has_response.set(result.problem.is_none() || matches!(status, Some(401 | 403)));
            call.set(Some(result));
        });
    };
    let type_path = move |typed| {
        path.set(typed);
        path_error.set(None);
    };
    let notes = Notes::default()
        .hint(tr!("Any path on this instance. The request uses GET."))
        .error(text_of(move || path_error.get()));
    view! {
        <Form on_submit=submit>
            <TextField label=tr!("API path") kind=Kind::Code value=path on_input=type_path notes>
                <Button
                    label=tr!("Call the API")
                    look=Look::Primary
                    is_busy=move || task.is_pending()
                />
            </TextField>
        </Form>
        <Response call task />
        <SentRequest label=tr!("API request") sent />
    }
}

#[component]
fn Response(call: RwSignal<Option<Call>>, task: ViewTask) -> impl IntoView {
    let status = move || match call.get().map(|call| call.response) {
        Some(Some(response)) => {
            tr!(
                "Status {status} in {time} ms",
                status = response.status,
                time = response.milliseconds
            )
        }
        Some(None) => tr!("No response").into(),
        None if task.is_pending() => tr!("Calling…").into(),
        None => tr!("The response will appear here.").into(),
    };
    let class =
        move || if call.read().is_some() || task.is_pending() { "emphasised" } else { "muted" };
    view! {
        <section class="stack" aria-label=tr!("API response")>
            <p class=class role="status" prop:textContent=text(status)></p>
            {live(move || call.get().map(outcome))}
        </section>
    }
}

fn outcome(Call { response, problem }: Call) -> impl IntoView {
    let body = |ApiReply { body, is_cut, .. }| {
        let notice = tr!(
            "The response is large, so only the first {size} KB is shown.",
            size = SHOWN_KILOBYTES
        );
        view! {
            {is_cut.then(|| view! { <Notice tone=Tone::Info message=notice /> })}
            <Code label=tr!("Response body") text=body />
        }
    };
    view! {
        {problem.map(|problem| view! { <ProblemNotice title=tr!("The call failed") problem /> })}
        {response.filter(|response| !response.body.is_empty()).map(body)}
    }
}

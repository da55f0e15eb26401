//! "Test credentials": requests a token with each method, then calls the API with each token.

use crate::model::client::NewCredentials;
use crate::model::token::request::TokenRequest;
use crate::pages::prelude::*;
use crate::pages::tester::problem::ProblemNotice;
use crate::state::tester::{Call, Problem};

#[derive(Clone)]
struct Step {
    title: String,
    problem: Option<Problem>,
}

#[component]
pub fn Proof(credentials: NewCredentials) -> impl IntoView {
    let session = State::get().session;
    let tester = Work::get().tester;
    let steps = RwSignal::new(Vec::<Step>::new());
    let task = ViewTask::new();
    let report = move |title, problem| steps.write().push(Step { title, problem });
    let test = move |()| {
        let NewCredentials { client, secret } = credentials.clone();
        let path = session.instance().example_path();
        steps.set(Vec::new());
        task.start(async move {
            for method in client.usable_methods() {
                let result =
                    tester.request_token(&TokenRequest::of(&client, &secret, method)).await;
                let method = method.label();
                let token = match result {
                    Ok(token) => token,
                    Err(problem) => {
                        report(tr!("{method}: no token", method), Some(problem));
                        continue;
                    }
                };
                report(tr!("{method}: got a token", method), None);
                let Call { response, problem } = tester.call_api(&path, &token).await;
                let title = match response {
                    Some(response) => tr!(
                        "{method}: GET {path} returned {status} in {time} ms",
                        method,
                        path,
                        status = response.status,
                        time = response.milliseconds
                    ),
                    None => tr!("{method}: GET {path} failed", method, path),
                };
                report(title, problem);
            }
        });
    };
    let hint = move || match task.is_pending() {
        true => tr!("Testing…").into(),
        false => tr!("Requests a token and uses it to call the API.").into(),
    };
    view! {
        <div class="proof">
            <div class="actions">
                <Button
                    label=tr!("Test credentials")
                    is_busy=move || task.is_pending()
                    on_click=test
                />
                <span class="hint" prop:textContent=text(hint)></span>
            </div>
            <div class="steps" role="status">
                {live(move || steps.get().into_iter().map(step).collect_view())}
            </div>
        </div>
    }
}

fn step(Step { title, problem }: Step) -> AnyView {
    let Some(problem) = problem else {
        return note_line(Tone::Success, title);
    };
    // Some roles may not read the example path. That does not mean that the credentials are wrong.
    let is_only_the_role = problem.diagnosis.blames_only_the_role();
    let tone = if is_only_the_role { Tone::Warning } else { Tone::Error };
    view! { <ProblemNotice title problem tone /> }.into_any()
}

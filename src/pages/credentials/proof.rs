//! "Test credentials": a real token with each method, and a call with each token.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::model::client::NewCredentials;
use crate::model::token::request::TokenRequest;
use crate::pages::shared::problem::ProblemNotice;
use crate::state::State;
use crate::state::trial::{Call, Problem};
use crate::ui::{Button, Icon, Tone, live, text};

#[derive(Clone)]
struct Step {
    title: String,
    problem: Option<Problem>,
}

#[component]
pub fn Proof(credentials: NewCredentials) -> impl IntoView {
    let State { trial, session, .. } = State::get();
    let (steps, is_running) = (RwSignal::new(Vec::<Step>::new()), RwSignal::new(false));
    let test = move |()| {
        let NewCredentials { client, secret } = credentials.clone();
        let path = session.instance().example_path();
        steps.set(Vec::new());
        is_running.set(true);
        spawn_local(async move {
            for method in client.usable_methods() {
                // After "Done", the secret goes nowhere more.
                if steps.is_disposed() {
                    return;
                }
                let report = |what: String, problem| {
                    steps.try_update(|steps| {
                        steps.push(Step { title: format!("{}: {what}", method.label()), problem })
                    })
                };
                match trial.request_token(&TokenRequest::of(&client, &secret, method)).await {
                    Err(problem) => report("no token".into(), Some(problem)),
                    Ok(token) => {
                        report("got a token".into(), None);
                        let Call { reply, problem } =
                            trial.call_api(&path, &token.value, &token.facts).await;
                        let outcome = reply.map_or("failed".into(), |reply| {
                            format!("answered {} in {} ms", reply.status, reply.milliseconds)
                        });
                        report(format!("GET {path} {outcome}"), problem)
                    }
                };
            }
            is_running.try_set(false);
        });
    };
    let hint = move || {
        if is_running.get() {
            "Testing…"
        } else {
            "Gets a token and calls the API, as a consumer would."
        }
        .into()
    };
    view! {
        <div class="proof">
            <div class="actions">
                <Button label="Test credentials" is_busy=is_running on_click=test />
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
        return view! { <p class="note success">{Icon::Check.view()} <span>{title}</span></p> }
            .into_any();
    };
    // Not every role may read the example, which is no fault of the credentials.
    let is_only_the_role = problem.explanation.blames_only_the_role();
    view! {
        <ProblemNotice
            title
            problem
            tone=if is_only_the_role { Tone::Warning } else { Tone::Error }
        />
    }
    .into_any()
}

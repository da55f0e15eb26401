use crate::model::token::cause::Cause;
use crate::pages::prelude::*;
use crate::state::tester::Problem;

/// Says what happened, then lists each possible cause and its fix.
#[component]
pub fn ProblemNotice(
    #[prop(into)] title: String,
    problem: Problem,
    #[prop(default = Tone::Error)] tone: Tone,
) -> impl IntoView {
    let Problem { evidence, diagnosis } = problem;
    let cause = |cause: Cause| {
        let (statement, remedy) = cause.explanation();
        view! {
            <li>
                <strong>{statement}</strong>
                {sentence_gap()}
                {remedy}
            </li>
        }
    };
    let causes: Vec<_> = diagnosis.causes.into_iter().map(cause).collect();
    let message = if diagnosis.alternatives && causes.len() > 1 {
        tr!("Any of these could be the cause:")
    } else {
        ""
    };
    view! {
        <Notice tone title message>
            {(!causes.is_empty()).then(|| view! { <ul class="causes">{causes}</ul> })}
            <p class="muted">{evidence.map(|error| error.to_string())}</p>
        </Notice>
    }
}

use leptos::prelude::*;

use crate::state::trial::Problem;
use crate::ui::{Notice, Tone};

/// What happened, then each cause with its remedy.
#[component]
pub fn ProblemNotice(
    #[prop(into)] title: String,
    problem: Problem,
    #[prop(default = Tone::Error)] tone: Tone,
) -> impl IntoView {
    let Problem { evidence, explanation } = problem;
    let cause = |(cause, remedy): (String, String)| {
        view! {
            <li>
                <strong>{cause}</strong>
                " "
                {remedy}
            </li>
        }
    };
    let causes: Vec<_> = explanation.wordings().into_iter().map(cause).collect();
    let message =
        if explanation.has_alternatives() { "Any of these could be the cause:" } else { "" };
    view! {
        <Notice tone title message>
            {(!causes.is_empty()).then(|| view! { <ul class="causes">{causes}</ul> })}
            <p class="muted">{evidence}</p>
        </Notice>
    }
}

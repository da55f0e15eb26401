use leptos::prelude::*;

use crate::i18n::sentence_gap;
use crate::model::token::explanation::PossibleCause;
use crate::state::tester::Problem;
use crate::ui::{Notice, Tone};

/// Says what happened, then lists each possible cause and its fix.
#[component]
pub fn ProblemNotice(
    #[prop(into)] title: String,
    problem: Problem,
    #[prop(default = Tone::Error)] tone: Tone,
) -> impl IntoView {
    let Problem { evidence, explanation } = problem;
    let cause = |possible: PossibleCause| {
        view! {
            <li>
                <strong>{possible.statement()}</strong>
                {sentence_gap()}
                {possible.remedy()}
            </li>
        }
    };
    let causes: Vec<_> = explanation.causes.into_iter().map(cause).collect();
    let message =
        if explanation.has_alternatives { tr!("Any of these could be the cause:") } else { "" };
    view! {
        <Notice tone title message>
            {(!causes.is_empty()).then(|| view! { <ul class="causes">{causes}</ul> })}
            <p class="muted">{evidence.map(|error| error.to_string())}</p>
        </Notice>
    }
}

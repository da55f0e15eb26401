use leptos::prelude::*;

use crate::i18n::sentence_gap;
use crate::model::token::cause::Cause;
use crate::state::tester::Problem;
use crate::ui::{Notice, Tone};

/// Says what happened, then lists each possible cause and its fix.
#[component]
pub fn ProblemNotice(
    #[prop(into)] title: String,
    problem: Problem,
    #[prop(default = Tone::Error)] tone: Tone,
) -> impl IntoView {
    let Problem { evidence, diagnosis } = problem;
    let cause = |cause: Cause| {
        view! {
            <li>
                <strong>{cause.statement()}</strong>
                {sentence_gap()}
                {cause.remedy()}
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

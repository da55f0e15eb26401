use leptos::prelude::*;

use crate::model::token::diagnosis::Cause;
use crate::state::trial::Problem;
use crate::ui::{Notice, Tone};

/// What happened, then each cause with its remedy.
#[component]
pub fn ProblemNotice(
    #[prop(into)] title: String,
    problem: Problem,
    #[prop(default = Tone::Error)] tone: Tone,
) -> impl IntoView {
    let Problem { evidence, diagnosis } = problem;
    let cause = |cause: &Cause| {
        let (cause, remedy) = cause.wording();
        view! { <li><strong>{cause}</strong> " " {remedy}</li> }.into_any()
    };
    let causes: Vec<_> = diagnosis.causes.iter().map(cause).collect();
    let message = if diagnosis.alternatives { "Any of these could be the cause:" } else { "" };
    view! {
        <Notice tone title message>
            {(!causes.is_empty()).then(|| view! { <ul class="causes">{causes}</ul> }.into_any())}
            <p class="muted">{evidence}</p>
        </Notice>
    }
}

//! "Help me choose": from the job to the least role that does it.

use leptos::prelude::*;

use crate::model::client::task::{Advice, TASKS, advise};
use crate::ui::{Choice, ChoiceGroup, Notes, Notice, Tone, live};

const SOURCE: &str = "This follows IBM's description of the roles, which is of Turbonomic's UI. \
    “Test credentials” and the token tester are the proof.";

#[component]
pub fn LeastRole(#[prop(into)] on_advice: Callback<&'static str>) -> impl IntoView {
    let (is_open, job) = (RwSignal::new(false), RwSignal::new(Vec::new()));
    let advice = Memo::new(move |_| advise(&job.read()));
    let task = move |task: &'static str| {
        let tick = move |is_ticked: bool| {
            job.update(|job| {
                *job = TASKS
                    .into_iter()
                    .filter(|other| if *other == task { is_ticked } else { job.contains(other) })
                    .collect()
            });
            if let Some(advice) = advice.get_untracked() {
                on_advice.run(advice.role);
            }
        };
        view! { <Choice label=task is_checked=move || job.read().contains(&task) on_change=tick /> }
    };
    view! {
        <div class="least-role">
            <button
                type="button"
                class="button ghost small"
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.set(!is_open.get())
            >
                "Help me choose"
            </button>
            <Show when=move || is_open.get()>
                <ChoiceGroup
                    legend="What must the client do?"
                    class="tasks"
                    notes=Notes::default().hint(SOURCE)
                >
                    {TASKS.map(task).collect_view()}
                </ChoiceGroup>
                <div aria-live="polite">{live(move || advice.get().map(explanation))}</div>
            </Show>
        </div>
    }
}

fn explanation(Advice { role, extras, pair }: Advice) -> impl IntoView {
    let message = if extras.is_empty() {
        "It allows none of the other tasks.".into()
    } else {
        format!("It also allows: {}.", extras.join("; "))
    };
    let pair = pair.map(|pair| {
        let [first, second] = pair.map(|(role, share)| format!("{role} ({})", share.join("; ")));
        view! {
            <p>
                <strong>
                    "Two narrow clients would do, and neither would administer Turbonomic: "
                </strong>
                {format!("{first} and {second}.")}
            </p>
        }
    });
    view! {
        <Notice tone=Tone::Info title=format!("{role} is the least role that covers this") message>
            {pair}
        </Notice>
    }
}

//! "Help me choose": suggests the least privileged role that allows the selected tasks.

use crate::model::client::draft::Draft;
use crate::model::client::role::OBSERVER;
use crate::model::client::task::{Advice, Task, advise};
use crate::pages::prelude::*;

const SOURCE: Message = message!(
    "This advice is based on IBM's description of what each role can do in Turbonomic's UI. \
     Confirm API access with “Test credentials” or the token tester."
);

#[component]
pub fn LeastRole(draft: RwSignal<Draft>) -> impl IntoView {
    let is_open = kept_signal(false);
    let job = kept_signal(Vec::new());
    let advice = Memo::new(move |_| advise(&job.read()));
    // The advice must not contradict a role that was chosen in another way.
    Effect::new(move || {
        let role = draft.get().role;
        if advice.get_untracked().is_some_and(|advice| advice.role != role) {
            job.set(Vec::new());
        }
    });
    let task = move |task: Task| {
        let select = move |is_selected: bool| {
            job.update(|job| {
                *job = Task::ALL
                    .into_iter()
                    .filter(|other| if *other == task { is_selected } else { job.contains(other) })
                    .collect()
            });
            let usual = draft.read().purpose.map_or(OBSERVER, |purpose| purpose.role);
            draft.write().role = advice.get_untracked().map_or(usual, |advice| advice.role).into();
        };
        view! {
            <Choice
                label=task.label()
                is_checked=move || job.read().contains(&task)
                on_change=select
            />
        }
    };
    view! {
        <div class="least-role">
            <Disclosure label=tr!("Help me choose") is_open />
            <Show when=move || is_open.get()>
                <ChoiceGroup
                    legend=tr!("What must the client do?")
                    class="tasks"
                    notes=Notes::default().hint(SOURCE.text())
                >
                    {Task::ALL.map(task).collect_view()}
                </ChoiceGroup>
                <div aria-live="polite">{live(move || advice.get().map(explanation))}</div>
            </Show>
        </div>
    }
}

fn labels(tasks: &[Task]) -> String {
    join(tasks.iter().map(|task| task.label()), &tr!("{task}; {next}", task = "", next = ""))
}

fn explanation(Advice { role, extras, pair }: Advice) -> impl IntoView {
    let message = if extras.is_empty() {
        tr!("This role allows none of the other tasks.").into()
    } else {
        tr!("This role also allows: {tasks}.", tasks = labels(&extras))
    };
    let pair = pair.map(|[first, second]| {
        tr!(
            "To avoid administrator rights, you could use two clients instead: {first} \
             ({first_tasks}) and {second} ({second_tasks}).",
            first = first.role,
            first_tasks = labels(&first.tasks),
            second = second.role,
            second_tasks = labels(&second.tasks)
        )
    });
    view! {
        <Notice
            tone=Tone::Info
            title=tr!("{role} is the least privileged role for these tasks", role)
            message
        >
            <p>{pair}</p>
        </Notice>
    }
}

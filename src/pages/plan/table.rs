//! A plan's rows. Those that no row of the file claims can be ticked into the bulk delete.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::fleet::query::Page;
use crate::model::plan::{Action, Step};
use crate::model::text::{grouped, keyword, one_line};
use crate::pages::shared::client_facts::client_href;
use crate::pages::shared::ticks::Ticks;
use crate::state::State;
use crate::state::deletion::Target;
use crate::ui::{Button, Choice, Icon, Pager, live, text};

const ROWS_PER_PAGE: usize = 100;

fn deletable(step: &Step) -> Option<&Arc<Client>> {
    step.client.as_ref().filter(|_| step.action.offers_deletion())
}

#[component]
pub fn PlanTable(steps: Memo<Vec<Arc<Step>>>) -> impl IntoView {
    let deletion = State::get().deletion;
    let (ticks, wanted) = (Ticks::default(), RwSignal::new(0));
    let page = Memo::new(move |_| Page::new(wanted.get(), ROWS_PER_PAGE, steps.read().len()));
    let offered = Memo::new(move |_| {
        steps.read().iter().filter_map(|step| deletable(step).cloned()).collect::<Vec<_>>()
    });
    let ticked = Memo::new(move |_| {
        offered.get().into_iter().filter(|client| ticks.has(&client.id)).collect::<Vec<_>>()
    });
    let ask = move |()| {
        let steps = steps.read();
        let doomed =
            steps.iter().filter(|step| deletable(step).is_some_and(|client| ticks.has(&client.id)));
        let successors = doomed
            .filter_map(|step| step.successor.clone())
            .filter(|successor| !ticks.has(&successor.id));
        deletion.ask_to_retire(Target::Many(ticked.get().into()), successors.collect());
    };
    let rows = move || {
        page.get()
            .of(&steps.read())
            .iter()
            .map(|step| view! { <Row step=step.clone() ticks /> })
            .collect_view()
    };
    view! {
        <table class="plan" aria-label="Plan" tabindex="-1" data-focus-fallback="">
            <thead>
                <tr>
                    <td class="tick">
                        <Show when=move || !offered.read().is_empty()>
                            <Choice
                                label="Select all that can be deleted"
                                hide_label=true
                                is_checked=move || ticked.read().len() == offered.read().len()
                                on_change=move |is_ticked| {
                                    ticks
                                        .set(
                                            offered.read().iter().map(|client| &client.id),
                                            is_ticked,
                                        )
                                }
                            />
                        </Show>
                    </td>
                    <th scope="col" class="action">
                        "Action"
                    </th>
                    <th scope="col">"Name"</th>
                    <th scope="col">"Settings"</th>
                    <th scope="col" class="details">
                        "Details"
                    </th>
                </tr>
            </thead>
            <tbody>{live(rows)}</tbody>
        </table>
        <Show when=move || steps.read().is_empty()>
            <p class="empty">"No rows to show."</p>
        </Show>
        <Pager label="Pages of the plan" page on_turn=move |index| wanted.set(index) />
        <div class="selection-bar">
            <Show when=move || !ticked.read().is_empty()>
                <p
                    role="status"
                    prop:textContent=text(move || {
                        format!("{} selected", grouped(ticked.read().len() as u64))
                    })
                ></p>
                <div class="actions">
                    <Button
                        label="Delete selected"
                        look="danger small"
                        icon=Icon::Trash
                        on_click=ask
                    />
                </div>
            </Show>
        </div>
    }
}

#[component]
fn Row(step: Arc<Step>, ticks: Ticks) -> impl IntoView {
    let (name, [role, methods, lifetime]) = (one_line(&step.name, 120), step.settings());
    let tick = deletable(&step).map(|client| {
        let id = StoredValue::new(client.id.clone());
        view! {
            <Choice
                label=format!("Select {name}")
                hide_label=true
                is_checked=move || ticks.has(&id.read_value())
                on_change=move |is_ticked| ticks.set([&id.get_value()], is_ticked)
            />
        }
    });
    let name = match &step.client {
        Some(client) => view! {
            <a href=client_href(client) translate="no" dir="auto">
                {name}
            </a>
        }
        .into_any(),
        None => view! { <bdi translate="no">{name}</bdi> }.into_any(),
    };
    let detail = |detail: &String| {
        view! { <p role=(step.action == Action::Error).then_some("alert")>{detail.clone()}</p> }
    };
    let warning = |warning: &String| {
        view! { <p class="note warning">{Icon::Warning.view()} <span>{warning.clone()}</span></p> }
    };
    view! {
        <tr>
            <td class="tick">{tick}</td>
            <td class="action">
                <span class=format!(
                    "tag is-{}",
                    keyword(step.action.label()),
                )>{step.action.label()}</span>
            </td>
            <td class="name">{name}</td>
            <td class="settings">
                <span translate="no">{role}</span>
                " "
                <span class="hint">
                    {(!methods.is_empty()).then(|| format!("{methods} · {lifetime}"))}
                </span>
            </td>
            <td class="details">
                {step.details.iter().map(detail).collect_view()}
                {step.warnings.iter().map(warning).collect_view()}
            </td>
        </tr>
    }
}

//! One line of counts: the clients and their findings, with the roles a click away. Each is a filter.

use leptos::prelude::*;

use super::{amend, clear_filters};
use crate::model::fleet::flag::Flag;
use crate::model::fleet::query::{Filter, Subset};
use crate::model::text::{counted, grouped};
use crate::state::State;
use crate::ui::{Button, CountFilter, Icon, live, text};

/// The role filter offers any beyond these.
const MAX_BARS: usize = 16;

#[component]
pub fn Summary(matching: Memo<Subset>) -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let shows_chart = RwSignal::new(false);
    let is_filtered = move || router.query.read().filter != Filter::default();
    let total = move || {
        let all = counted(clients.fleet.read().entries().len(), "client");
        if is_filtered() {
            format!("{} of {all}", grouped(matching.read().count() as u64))
        } else {
            all
        }
    };
    let finding = move |flag: Flag| {
        view! {
            <CountFilter
                count=Memo::new(move |_| clients.fleet.read().count_flagged(flag))
                is_on=move || router.query.read().filter.flag == Some(flag)
                on_change=move |is_on: bool| amend(
                    router,
                    |query| query.filter.flag = is_on.then_some(flag),
                )
            >
                {Icon::Warning.view()}
                {flag.wording().label}
            </CountFilter>
        }
    };
    view! {
        <div class="summary">
            <p class="total" role="status" prop:textContent=text(total)></p>
            <ul class="counts" aria-label="Findings">
                {Flag::all().map(finding).collect_view()}
            </ul>
            <Show when=is_filtered>
                <Button
                    label="Clear filters"
                    look="ghost small"
                    on_click=move |()| clear_filters(router)
                />
            </Show>
            <button
                type="button"
                class="button ghost small disclosure"
                aria-expanded=move || shows_chart.get().to_string()
                on:click=move |_| shows_chart.set(!shows_chart.get())
            >
                "Clients by role"
                {Icon::Next.view()}
            </button>
        </div>
        <Show when=move || shows_chart.get()>
            <RoleChart />
        </Show>
    }
}

#[component]
fn RoleChart() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let counts = Memo::new(move |_| clients.fleet.read().role_counts());
    let bar = move |(name, count): (String, usize)| {
        let most = counts.read().first().map_or(1, |(_, count)| *count);
        let role = StoredValue::new(name.clone());
        let filter = move |is_on: bool| {
            amend(router, |query| {
                query.filter.role = if is_on { role.get_value() } else { String::new() }
            })
        };
        view! {
            <CountFilter
                count
                is_on=move || router.query.read().filter.role == role.get_value()
                on_change=filter
            >
                <span class="label" translate="no">
                    {name}
                </span>
                <span class="bar">
                    <span style:width=format!("{}%", count * 100 / most)></span>
                </span>
            </CountFilter>
        }
    };
    view! {
        <ul class="chart" aria-label="Clients by role">
            {live(move || counts.get().into_iter().take(MAX_BARS).map(bar).collect_view())}
        </ul>
    }
}

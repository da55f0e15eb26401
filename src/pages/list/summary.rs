//! Clients by role and by finding. Each count is a filter.

use leptos::prelude::*;

use super::amend;
use crate::model::fleet::finding::Finding;
use crate::model::text::grouped;
use crate::state::State;
use crate::ui::{Card, Icon, live, text};

/// Three columns of five. The role filter offers any beyond these.
const MAX_BARS: usize = 15;

#[component]
pub fn Summary() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let role_counts = Memo::new(move |_| clients.fleet.get().role_counts());
    let bars = move || {
        let counts = role_counts.get();
        let most = counts.first().map_or(1, |(_, count)| *count);
        let bar = |(name, count): (String, usize)| {
            let role = StoredValue::new(name.clone());
            let is_on = Signal::derive(move || router.query.get().filter.role == role.get_value());
            let toggle = move |()| {
                amend(router, &|query| {
                    query.filter.role = if is_on.get() { String::new() } else { role.get_value() }
                })
            };
            let label = view! {
                <span class="label" translate="no">{name}</span>
                <span class="bar"><span style:width=format!("{}%", count * 100 / most)></span></span>
            };
            count_filter(label.into_any(), Signal::stored(count), is_on, Callback::new(toggle))
        };
        counts.into_iter().take(MAX_BARS).map(bar).collect::<Vec<_>>().into_any()
    };
    let finding = move |finding: Finding| {
        let count = Signal::derive(move || clients.fleet.get().count_with(finding));
        let is_on = Signal::derive(move || router.query.get().filter.finding == Some(finding));
        let toggle = move |()| {
            amend(router, &|query| query.filter.finding = (!is_on.get()).then_some(finding))
        };
        let label = view! {
            {live(move || if count.get() == 0 { Icon::Check } else { Icon::Warning }.view())}
            <span class="label">{finding.wording().label}</span>
        };
        count_filter(label.into_any(), count, is_on, Callback::new(toggle))
    };
    view! {
        <div class="summary">
            <Card title="Clients by role"><ul class="chart">{live(bars)}</ul></Card>
            <Card title="Findings"><ul class="finding-counts">{Vec::from(Finding::ALL.map(finding))}</ul></Card>
        </div>
    }
}

fn count_filter(
    label: AnyView,
    count: Signal<usize>,
    is_on: Signal<bool>,
    toggle: Callback<()>,
) -> AnyView {
    view! {
        <li>
            <button
                type="button"
                class=text(move || if count.get() == 0 { "count-filter none" } else { "count-filter" }.into())
                aria-pressed=text(move || is_on.get().to_string())
                on:click=move |_| toggle.run(())
            >
                {label} " " <span class="count">{text(move || grouped(count.get() as u64))}</span>
            </button>
        </li>
    }
    .into_any()
}

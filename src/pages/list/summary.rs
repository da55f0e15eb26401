//! The counts above the list: clients, statuses, findings and, on request, roles. Clicking a count
//! filters the list.

use crate::model::fleet::finding::Finding;
use crate::model::fleet::query::{Filter, Subset};
use crate::model::fleet::role_counts;
use crate::model::fleet::status::Status;
use crate::pages::prelude::*;

/// Roles that do not fit in the chart are still available in the role filter.
const MAX_BARS: usize = 16;

/// Each count is the size of the list that a click on it leads to. `found` passes only the search.
#[component]
pub fn Summary(found: Memo<Subset>, matching: Memo<Subset>) -> impl IntoView {
    let State { clients, router, place, .. } = State::get();
    let with_any_finding =
        Memo::new(move |_| Filter { finding: None, ..router.query().filter }.narrow(&found.read()));
    let with_any_status =
        Memo::new(move |_| Filter { status: None, ..router.query().filter }.narrow(&found.read()));
    let shows_chart = place.shows_chart;
    let is_filtered = move || router.query().filter != Filter::default();
    let total = move || {
        let all = clients.fleet().entries().len();
        if is_filtered() {
            tr!(
                "{matching} of {count} client" | "{matching} of {count} clients" % all,
                matching = number(matching.read().len())
            )
        } else {
            tr!("{count} client" | "{count} clients" % all)
        }
    };
    let status = move |status: Status| {
        let has_status = move |entry: &&Arc<Entry>| entry.standing.status == Some(status);
        view! {
            <CountFilter
                count=Memo::new(move |_| with_any_status.read().iter().filter(has_status).count())
                is_on=move || router.query().filter.status == Some(status)
                on_change=move |is_on: bool| {
                    router.amend_query(|query| query.filter.status = is_on.then_some(status))
                }
            >
                {status.description().label.text()}
            </CountFilter>
        }
    };
    let finding = move |finding: Finding| {
        // A finding that only repeats a status gets no count.
        let count = Memo::new(move |_| {
            let subset = with_any_finding.read();
            let is_shown = router.query().filter.finding == Some(finding)
                || subset.iter().any(|entry| entry.shows(finding));
            if is_shown { subset.iter().filter(|entry| entry.has(finding)).count() } else { 0 }
        });
        view! {
            <CountFilter
                count
                is_on=move || router.query().filter.finding == Some(finding)
                on_change=move |is_on: bool| {
                    router.amend_query(|query| query.filter.finding = is_on.then_some(finding))
                }
            >
                {Icon::Warning.view()}
                {finding.description().label.text()}
            </CountFilter>
        }
    };
    view! {
        <div class="summary">
            <p class="total" role="status" prop:textContent=text(total)></p>
            <div class="count-lists">
                <ul class="counts" aria-label=tr!("Statuses")>
                    {Status::ALL.into_iter().map(status).collect_view()}
                </ul>
                <ul class="counts" aria-label=tr!("Findings")>
                    {Finding::ALL.into_iter().map(finding).collect_view()}
                </ul>
            </div>
            <Show when=is_filtered>
                <Button
                    label=tr!("Clear filters")
                    look=Look::Ghost
                    size=Size::Small
                    on_click=move |()| router.clear_filters()
                />
            </Show>
            <Disclosure label=tr!("Clients by role") is_open=shows_chart />
        </div>
        <Show when=move || shows_chart.get()>
            <RoleChart found />
        </Show>
    }
}

#[component]
fn RoleChart(found: Memo<Subset>) -> impl IntoView {
    let router = State::get().router;
    let counts = Memo::new(move |_| {
        role_counts(&Filter { role: String::new(), ..router.query().filter }.narrow(&found.read()))
    });
    let bar = move |(name, count): (String, usize)| {
        let most = counts.read().first().map_or(1, |(_, count)| *count);
        let role = StoredValue::new(name.clone());
        let filter = move |is_on: bool| {
            router.amend_query(|query| {
                query.filter.role = if is_on { role.get_value() } else { String::new() }
            })
        };
        view! {
            <CountFilter
                count
                is_on=move || router.query().filter.role == role.get_value()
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
        <ul class="chart" aria-label=tr!("Clients by role")>
            {live(move || counts.get().into_iter().take(MAX_BARS).map(bar).collect_view())}
        </ul>
    }
}

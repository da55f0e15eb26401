//! The clusters that the inventory remembers, and how far each scan can be relied on.

use leptos::prelude::*;

use crate::browser::language::local_time;
use crate::i18n::sentences;
use crate::model::inventory::Cluster;
use crate::model::order::OrderBy;
use crate::model::text::full_name;
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Icon, Look, Paging, Size, live};

const LISTED_PER_PAGE: usize = 100;

#[component]
pub fn Clusters() -> impl IntoView {
    let inventory = State::get().clients.inventory();
    let probes = Work::get().probes;
    let clusters = Memo::new(move |_| {
        let mut all: Vec<_> = inventory
            .read()
            .clusters()
            .map(|(name, cluster)| (name.clone(), cluster.clone()))
            .collect();
        all.order_by(|(name, _)| name.clone());
        all
    });
    let paging = Paging::new(LISTED_PER_PAGE, move || clusters.read().len());
    let item = move |(name, cluster): &(String, Cluster)| {
        let (name, shown) = (name.clone(), full_name(name));
        let label = tr!("Forget {cluster}", cluster = shown);
        view! {
            <li>
                <bdi translate="no">{shown}</bdi>
                " "
                <span class="hint">{coverage(cluster)}</span>
                <Button
                    label
                    look=Look::Ghost
                    size=Size::Small
                    hide_label=true
                    icon=Icon::Close
                    on_click=move |()| probes.forget_cluster(&name)
                />
            </li>
        }
    };
    let title = tr!("Scanned clusters");
    view! {
        <h2>{title}</h2>
        <div class="certificates">
            <ul class="client-list" aria-label=title tabindex="0">
                {live(move || paging.of(&clusters.read()).iter().map(item).collect_view())}
            </ul>
            {paging.pager(tr!("Pages of this list"))}
        </div>
    }
}

fn coverage(cluster: &Cluster) -> String {
    let failed = cluster.scanned_at().filter(|_| !cluster.is_checked());
    let failed = failed.map(|time| {
        tr!("The scan on {time} could not read everything.", time = local_time(time.0))
    });
    let searched = cluster
        .searched_at
        .map(|time| tr!("Last searched in full on {time}.", time = local_time(time.0)));
    sentences(failed.into_iter().chain(searched))
}

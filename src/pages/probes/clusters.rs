//! The clusters that the inventory remembers, and how far each scan can be relied on.

use crate::browser::language::local_time;
use crate::model::inventory::Cluster;
use crate::model::order::OrderBy;
use crate::pages::prelude::*;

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
    let item = move |(name, cluster): &(String, Cluster)| {
        let (name, shown) = (name.clone(), full_name(name));
        let label = tr!("Forget {cluster}", cluster = shown);
        view! {
            <li>
                {verbatim(shown)} " " <span class="hint">{coverage(cluster)}</span>
                <CloseButton label on_click=move |()| probes.forget_cluster(&name) />
            </li>
        }
    };
    let title = tr!("Scanned clusters");
    view! {
        <h2>{title}</h2>
        <div class="certificates">{paged_list(title, clusters, item)}</div>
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

//! A short list of clients, within a dialog or a notice.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::text::{full_name, one_line};
use crate::pages::clients::facts::{client_link, code};
use crate::ui::{Paging, live};

const LISTED_PER_PAGE: usize = 200;

pub struct Remarked {
    pub client: Arc<Client>,
    pub remark: String,
}

impl Remarked {
    pub fn with_roles(client: &Arc<Client>) -> Self {
        Self { client: client.clone(), remark: one_line(&client.roles().join(" "), 200) }
    }
}

#[component]
pub fn ClientList(
    label: &'static str,
    rows: Vec<Remarked>,
    #[prop(optional)] has_links: bool,
) -> impl IntoView {
    let total = rows.len();
    let paging = Paging::new(LISTED_PER_PAGE, move || total);
    let item = move |Remarked { client, remark }: &Remarked| {
        let name = match has_links {
            true => client_link(client).into_any(),
            false => view! { <bdi translate="no">{full_name(client.label())}</bdi> }.into_any(),
        };
        view! { <li>{name} " " {code(&client.id)} " " <span class="hint">{remark.clone()}</span></li> }
    };
    view! {
        <ul class="client-list" aria-label=label tabindex="0">
            {live(move || paging.of(&rows).iter().map(item).collect_view())}
        </ul>
        {paging.pager(tr!("Pages of this list"))}
    }
}

//! A short list of clients, within a dialog or a notice.

use crate::pages::clients::facts::{client_link, code};
use crate::pages::prelude::*;

pub struct Remarked {
    pub client: Arc<Client>,
    pub remark: String,
}

impl Remarked {
    pub fn new(client: &Arc<Client>, remark: String) -> Self {
        Self { client: client.clone(), remark }
    }

    pub fn with_roles(client: &Arc<Client>) -> Self {
        Self::new(client, one_line(&client.roles().join(" "), 200))
    }
}

#[component]
pub fn ClientList(
    label: &'static str,
    rows: Vec<Remarked>,
    #[prop(optional)] has_links: bool,
) -> impl IntoView {
    let item = move |Remarked { client, remark }: &Remarked| {
        let name = match has_links {
            true => client_link(client),
            false => verbatim(full_name(client.label())),
        };
        view! { <li>{name} " " {code(&client.id)} " " <span class="hint">{remark.clone()}</span></li> }
    };
    paged_list(label, Signal::stored(rows), item)
}

//! The probe clients that no scan has seen.

use crate::model::probes::Survey;
use crate::pages::clients::facts::{client_link, code};
use crate::pages::prelude::*;
use crate::pages::table::{Listing, Table, TableRow};

impl TableRow for Arc<Client> {
    fn key(&self) -> String {
        self.id.clone()
    }

    fn texts(&self) -> Vec<&str> {
        vec![&self.name, &self.id]
    }
}

#[component]
pub fn NotFound(survey: Memo<Survey>) -> impl IntoView {
    let title = tr!("Probe clients that were not found");
    let listing = Listing::new(move || survey.read().not_found.clone());
    let headings = vec![("", tr!("Name")), ("", tr!("Client ID")), ("", tr!("Created"))];
    let cells = Callback::new(|client: Memo<Arc<Client>>| {
        let client = client.get_untracked();

        view! {
            <td class="name">{client_link(&client)}</td>
            <td>{code(&client.id)}</td>
            <td>{time(client.created_at)}</td>
        }
        .into_any()
    });
    view! {
        <h2>{title}</h2>
        <p class="hint">
            {tr!(
                "No scanned probe uses these PROBE_ADMIN clients. They may still be used in a \
                 cluster that was not checked, or by a probe that has not restarted."
            )}
        </p>
        <div class="list">
            <Table
                listing
                label=title
                class="not-found"
                search_label=tr!("Search these clients")
                headings
                cells
            />
        </div>
    }
}

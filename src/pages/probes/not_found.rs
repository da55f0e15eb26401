//! The probe clients that no scan has seen.

use std::sync::Arc;

use leptos::prelude::*;

use crate::model::client::Client;
use crate::model::probes::Survey;
use crate::pages::clients::facts::{client_link, code};
use crate::ui::{Paging, Time, live};

const ROWS_PER_PAGE: usize = 100;

#[component]
pub fn NotFound(survey: Memo<Survey>) -> impl IntoView {
    let title = tr!("Probe clients that were not found");
    let paging = Paging::new(ROWS_PER_PAGE, move || survey.read().not_found.len());
    let row = |client: &Arc<Client>| {
        let created = client.created_at;
        view! {
            <tr>
                <td class="name">{client_link(client)}</td>
                <td>{code(&client.id)}</td>
                <td>
                    <Time at=created />
                </td>
            </tr>
        }
    };
    view! {
        <h2>{title}</h2>
        <p class="hint">
            {tr!(
                "No scanned probe uses these PROBE_ADMIN clients. They may still be used in a \
                 cluster that was not checked, or by a probe that has not restarted."
            )}
        </p>
        <div class="list">
            <table class="not-found" aria-label=title>
                <thead>
                    <tr>
                        <th scope="col">{tr!("Name")}</th>
                        <th scope="col">{tr!("Client ID")}</th>
                        <th scope="col">{tr!("Created")}</th>
                    </tr>
                </thead>
                <tbody>
                    {live(move || {
                        paging.of(&survey.read().not_found).iter().map(row).collect_view()
                    })}
                </tbody>
            </table>
            <Show when=move || survey.read().not_found.is_empty()>
                <p class="empty">{tr!("No rows to show.")}</p>
            </Show>
            {paging.pager(tr!("Pages of this list"))}
        </div>
    }
}

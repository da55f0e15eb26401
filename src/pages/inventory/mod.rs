//! The screens that edit, back up and restore the inventory.

mod details;
mod export;
mod fields;
mod restore;
mod settings;

pub use details::InventoryCard;
pub use export::export;
pub use fields::{Input, RemarkFields};
pub use restore::SaveToInventory;
pub use settings::SettingsDialog;

use crate::model::inventory::Unstored;
use crate::pages::prelude::*;

/// A request that was not stored has its own warning, beside its secret.
#[component]
pub fn StorageNotice() -> impl IntoView {
    let inventory = State::get().clients.inventory();
    let unstored = Memo::new(move |_| inventory.read().unstored());
    live(move || {
        let Unstored { clients, clusters, has_settings, .. } = unstored.get();
        let mut parts = Vec::new();
        if clients > 0 {
            parts.push(tr!("Only this tab has the latest details of {count} client."
                | "Only this tab has the latest details of {count} clients." % clients));
        }
        if clusters > 0 {
            parts.push(tr!("Only this tab has the latest scan of {count} cluster."
                | "Only this tab has the latest scans of {count} clusters." % clusters));
        }
        if has_settings {
            parts.push(tr!("Only this tab has the instance settings.").into());
        }
        if parts.is_empty() {
            return None;
        }
        let advice = tr!(
            "The browser's storage is full or blocked. Export the clients before you close the tab. To make room, forget clusters on the Probes screen."
        );
        let message = sentences(parts.into_iter().chain([advice.into()]));
        Some(
            view! { <Notice tone=Tone::Warning title=tr!("A part of the inventory was not stored") message /> },
        )
    })
}

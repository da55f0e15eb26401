//! The dialogs that show new secrets, for one client or a whole plan. A secret is shown only once.

mod download_all;
mod lost;
mod many;
mod one;
mod proof;
mod results;
mod token_run;
pub mod zip;

pub use lost::{LostSecrets, saved_label};
pub use many::RunDialog;
pub use one::CredentialsDialog;

use crate::pages::prelude::*;

/// This footer is the only way to close a dialog that shows a secret.
#[component]
fn SavedFooter(
    label: &'static str,
    last_download: zip::LastDownload,
    /// True while secrets are still arriving or being written to a file.
    #[prop(optional, into)]
    is_at_work: Signal<bool>,
    #[prop(optional, into)] secret_count: Signal<usize>,
    #[prop(into)] on_done: Callback<()>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    // The checkbox covers only the secrets that had arrived when it was checked, so a later secret
    // clears it.
    let saved_count = RwSignal::new(None);
    let is_saved = Signal::derive(move || saved_count.get() == Some(secret_count.get()));
    let note = text_of(move || {
        if is_at_work.get() {
            return Some(tr!("Wait for the current task to finish."));
        }
        if last_download.problem().is_some() {
            return Some(tr!("Download the secrets again to finish."));
        }
        (!is_saved.get()).then(|| tr!("Select the checkbox to finish."))
    });
    view! {
        <div class="dialog-footer">
            {children.map(|children| children())}
            <Choice
                label
                is_checked=is_saved
                on_change=move |is_on: bool| saved_count.set(is_on.then(|| secret_count.get()))
            /> <span id="done-note" class="hint" prop:textContent=note></span>
            <Button
                label=tr!("Done")
                look=Look::Primary
                described_by="done-note"
                is_disabled=move || {
                    !is_saved.get() || is_at_work.get() || last_download.problem().is_some()
                }
                on_click=on_done
            />
        </div>
    }
}

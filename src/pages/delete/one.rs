//! The confirmation for deleting one client.

use std::sync::Arc;

use leptos::prelude::*;

use crate::browser::text::lower_nfkd;
use crate::model::client::Client;
use crate::model::client::role::PROBE_ADMIN;
use crate::model::text::confirms;
use crate::pages::shared::client_facts::identity;
use crate::state::State;
use crate::ui::{Button, Dialog, ErrorNotice, Form, Notes, TextField};

#[component]
pub fn DeleteDialog(client: Arc<Client>) -> impl IntoView {
    let deletion = State::get().deletion;
    let (typed, error) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let (title, facts, name) = (
        format!("Delete “{}”?", client.short_label()),
        identity(&client),
        client.label().to_owned(),
    );
    let is_confirmed = Signal::derive(move || confirms(&typed.get(), &name, lower_nfkd));
    let consequence = if client.role().as_deref() == Some(PROBE_ADMIN) {
        " Any probe that uses it will disconnect."
    } else {
        ""
    };
    let submit = move |()| {
        if is_confirmed.get() && !deletion.is_running() {
            deletion.delete_one(client.clone(), error);
        }
    };
    view! {
        <Dialog title on_dismiss=move |()| deletion.close()>
            <Form on_submit=submit>
                <div class="dialog-body stack">
                    <p>
                        <strong>"Its tokens stop working at once."</strong>
                        {consequence}
                        " This cannot be undone."
                    </p>
                    {facts}
                    <TextField
                        label="Type the client name"
                        value=typed
                        on_input=move |name| typed.set(name)
                        notes=Notes::default().hint("You can delete once the name matches.")
                    />
                    <ErrorNotice title="The delete is not confirmed" message=error />
                </div>
                <div class="dialog-footer">
                    <Button
                        label="Cancel"
                        is_busy=deletion.is_pending
                        on_click=move |()| deletion.close()
                    />
                    <Button
                        label="Delete client"
                        look="danger"
                        is_disabled=move || !is_confirmed.get()
                        is_busy=deletion.is_pending
                    />
                </div>
            </Form>
        </Dialog>
    }
}

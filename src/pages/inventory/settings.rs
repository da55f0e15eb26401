//! The instance's label and rotation policy, and the button that forgets its inventory.

use super::fields::Input;
use crate::model::inventory::Inventory;
use crate::pages::prelude::*;

#[component]
pub fn SettingsDialog() -> impl IntoView {
    let State { place, clients, .. } = State::get();
    let is_forgetting = RwSignal::new(false);
    let is_open = move || place.shows_settings.get() && clients.may_see_inventory();
    view! {
        <Show when=is_open>
            <Settings on_forget=move |()| is_forgetting.set(true) />
            <Show when=move || is_forgetting.get()>
                <Forget on_close=move |()| is_forgetting.set(false) />
            </Show>
        </Show>
    }
}

#[component]
fn Settings(#[prop(into)] on_forget: Callback<()>) -> impl IntoView {
    let State { place, clients, .. } = State::get();
    let inventory = clients.inventory();
    let label = Input::remark(&inventory.read_untracked().settings().label);
    let period = Input::period(Some(inventory.read_untracked().rotate_after()));
    let was_submitted = RwSignal::new(false);
    let close = move |()| place.shows_settings.set(false);
    let save = move |()| {
        was_submitted.set(true);
        if label.value().is_some() && period.value().is_some() {
            clients.edit_inventory(|inventory| {
                inventory.edit_settings(|settings| {
                    label.save_to(&mut settings.label);
                    period.save_to(&mut settings.rotate_after);
                })
            });
            close(());
        }
    };
    let label_hint =
        tr!("Shown in the header, the tab's title and the delete dialog. For example, Production.");
    let period_hint = tr!(
        "The age at which a client is due, unless it has its own. For example, 90 days or 1 year."
    );
    view! {
        <Dialog title=tr!("Instance settings") on_dismiss=close>
            <Form on_submit=save>
                <div class="dialog-body stack">
                    {label.field(tr!("Instance label"), label_hint, was_submitted)}
                    {period.field(tr!("Rotate after"), period_hint, was_submitted)}
                    <p>
                        {tr!(
                            "These settings, and the clients' owners, replacements and scans, are this instance's inventory. Only this browser has it. An export is its backup."
                        )}
                    </p> <div class="actions">
                        <Button
                            label=tr!("Forget this instance's inventory")
                            look=Look::DangerOutline
                            size=Size::Small
                            on_click=on_forget
                        />
                    </div>
                </div>
                <div class="dialog-footer">
                    <Button label=tr!("Cancel") on_click=close />
                    <Button label=tr!("Save") look=Look::Primary />
                </div>
            </Form>
        </Dialog>
    }
}

#[component]
fn Forget(#[prop(into)] on_close: Callback<()>) -> impl IntoView {
    let State { place, clients, toast, .. } = State::get();
    let probes = Work::get().probes;
    let forget = move |()| {
        clients.edit_inventory(Inventory::forget_everything);
        probes.clear();
        on_close.run(());
        place.shows_settings.set(false);
        toast.show(tr!("The inventory was forgotten.").into());
    };
    view! {
        <Dialog title=tr!("Forget the inventory?") on_dismiss=on_close>
            <div class="dialog-body">
                <p>
                    {tr!(
                        "This browser will forget the instance's settings, owners, notes, replacements, scans and unsaved secrets. No client is deleted. You cannot undo this, so export the clients first if you want a backup."
                    )}
                </p>
            </div>
            <div class="dialog-footer">
                <Button label=tr!("Cancel") on_click=on_close />
                <Button label=tr!("Forget everything") look=Look::Danger on_click=forget />
            </div>
        </Dialog>
    }
}

//! What the inventory knows about one client, and the dialog that edits it.

use super::fields::{Input, RemarkFields};
use crate::pages::clients::facts::{client_link, code, values};
use crate::pages::prelude::*;

#[component]
pub fn InventoryCard(entry: Memo<Arc<Entry>>) -> impl IntoView {
    let clients = State::get().clients;
    let is_editing = RwSignal::new(false);
    view! {
        <Card title=tr!(
            "Inventory"
        )>
            {live(move || facts(&entry.read(), &clients.fleet()))} <div class="actions">
                <Button
                    label=tr!("Edit details")
                    size=Size::Small
                    on_click=move |()| is_editing.set(true)
                />
            </div> <Show when=move || is_editing.get()>
                <EditDialog entry=entry.get_untracked() on_close=move |()| is_editing.set(false) />
            </Show>
        </Card>
    }
}

fn facts(Entry { facts, standing, .. }: &Entry, fleet: &Fleet) -> AnyView {
    let words = |text: &str| values((!text.is_empty()).then(|| text.into()).as_slice());
    let old = fleet.get(&facts.replaces).map(|old| client_link(&old.client));
    let old = old.or_else(|| (!facts.replaces.is_empty()).then(|| code(&facts.replaces)));
    let secret = join_known(&[&facts.namespace, &facts.secret_name], "/");
    let destination = join_known(&[&facts.cluster, &secret, &facts.format], " · ");
    let all = [
        (tr!("Owner"), Some(words(&facts.owner))),
        (tr!("Note"), Some(words(&facts.note))),
        (tr!("Rotate after"), facts.rotate_after.map(|period| words(&period.to_string()))),
        (tr!("Rotate by"), standing.due_at.map(|at| time(Some(at)))),
        (tr!("Replaces"), old),
        (tr!("Destination"), (!destination.is_empty()).then(|| words(&destination))),
        (tr!("Secret saved"), facts.saved_at.map(|at| time(Some(at)))),
    ];
    fact_list("facts", all.into_iter().filter_map(|(term, value)| Some((term, value?))).collect())
}

#[component]
fn EditDialog(entry: Arc<Entry>, #[prop(into)] on_close: Callback<()>) -> impl IntoView {
    let clients = State::get().clients;
    let owner = Input::remark(&entry.facts.owner);
    let note = Input::remark(&entry.facts.note);
    let period = Input::period(entry.facts.rotate_after);
    let was_submitted = RwSignal::new(false);
    let usual = clients.inventory().read_untracked().rotate_after();
    let hint = tr!(
        "For example, 90 days or 6 months. Leave it empty to use the instance's setting: {usual}.",
        usual
    );
    let title = tr!("Details of “{name}”", name = entry.client.short_label());
    let save = move |()| {
        was_submitted.set(true);
        if owner.value().is_some() && note.value().is_some() && period.value().is_some() {
            clients.edit_inventory(|inventory| {
                inventory.edit_client(&entry.client.id, &entry.facts, |facts| {
                    owner.save_to(&mut facts.owner);
                    note.save_to(&mut facts.note);
                    period.save_to(&mut facts.rotate_after);
                })
            });
            on_close.run(());
        }
    };
    view! {
        <Dialog title on_dismiss=on_close>
            <Form on_submit=save>
                <div class="dialog-body stack">
                    <RemarkFields owner note was_submitted />
                    {period.field(tr!("Rotate after"), hint, was_submitted)}
                </div>
                <div class="dialog-footer">
                    <Button label=tr!("Cancel") on_click=on_close />
                    <Button label=tr!("Save") look=Look::Primary />
                </div>
            </Form>
        </Dialog>
    }
}

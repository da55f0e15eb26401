//! "Save to inventory", and the dialog that shows its conflicts before anything is overwritten.

use crate::model::plan::restore::{Change, Restore};
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::prelude::*;

#[component]
pub fn SaveToInventory() -> impl IntoView {
    let State { clients, session, toast, .. } = State::get();
    let planning = Work::get().planning;
    let asked = RwSignal::new(None::<Restore>);
    let save = move |restore: &Restore, overwrites| {
        let count = clients.edit_inventory(|inventory| restore.save(inventory, overwrites));
        toast.show(summary(restore, count));
    };
    let start = move |()| {
        let Some(Ok(file)) = planning.contents() else { return };
        let restore = Restore::new(&file, &clients.fleet(), clients.inventory().read().settings());
        if restore.conflicts().next().is_some() {
            asked.set(Some(restore))
        } else {
            save(&restore, false)
        }
    };
    let answer = move |overwrites| {
        let restore = asked.write().take();
        restore.inspect(|restore| save(restore, overwrites));
    };
    let cancel = move |()| asked.set(None);
    let dialog = move || {
        let instance =
            Arc::new(Client { name: session.instance().host().into(), ..Client::default() });
        let rows: Vec<_> = asked.get()?.conflicts().map(|change| row(change, &instance)).collect();
        let title = tr!("{count} value differs from the inventory"
            | "{count} values differ from the inventory" % rows.len());
        Some(view! {
            <Dialog title class="wide" on_dismiss=cancel>
                <div class="dialog-body stack">
                    <p>
                        {tr!(
                            "The file may be older than the inventory. With either choice, the values that the inventory lacks are saved."
                        )}
                    </p>
                    <ClientList label=tr!("Conflicts") rows />
                </div>
                <div class="dialog-footer">
                    <Button label=tr!("Cancel") on_click=cancel />
                    <Button label=tr!("Use the file's values") on_click=move |()| answer(true) />
                    <Button
                        label=tr!("Keep the inventory's values")
                        look=Look::Primary
                        on_click=move |()| answer(false)
                    />
                </div>
            </Dialog>
        })
    };
    view! {
        <Button label=tr!("Save to inventory") on_click=start />
        {live(dialog)}
    }
}

fn row(Change { entry, column, old, new }: &Change, instance: &Arc<Client>) -> Remarked {
    let remark = tr!(
        "{column}: the inventory has “{old}”, and the file has “{new}”.",
        column,
        old = full_name(old),
        new = full_name(new)
    );
    Remarked { client: entry.as_ref().map_or(instance, |entry| &entry.client).clone(), remark }
}

fn summary(restore: &Restore, saved: usize) -> String {
    let &Restore { ref unmatched_rows, refused_values, .. } = restore;
    let parts = [
        Some(match saved {
            0 => tr!("The inventory was not changed.").into(),
            _ => tr!("Saved {count} value to the inventory."
                | "Saved {count} values to the inventory." % saved),
        }),
        unmatched_rows.first().map(|row| {
            tr!("{row} was skipped, because it does not match exactly one client here."
                | "{count} rows were skipped, because they do not match exactly one client here. The first is {row}."
                    % unmatched_rows.len(), row)
        }),
        (refused_values > 0).then(|| {
            tr!("{count} value was skipped, because it is too long or contains a token."
                | "{count} values were skipped, because they are too long or contain a token."
                    % refused_values)
        }),
    ];
    sentences(parts.into_iter().flatten())
}

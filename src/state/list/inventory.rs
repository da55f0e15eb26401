//! Keeps the inventory in step with other tabs, and the fleet in step with the inventory.

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Clients;
use crate::browser::clock;
use crate::browser::storage::InstanceStorage;
use crate::model::client::Client;
use crate::model::fleet::proof::Proof;
use crate::model::fleet::{Fleet, Knowledge};
use crate::model::inventory::Inventory;
use crate::model::text::short_name;

/// A run in another tab writes thousands of times, so the writes within this time are read together.
const BATCH_MS: u32 = 100;

impl Clients {
    pub(super) fn follow_storage(self) {
        let storage =
            InstanceStorage::new(web_sys::Window::local_storage, &self.session.instance());
        self.inventory.set(Inventory::new(Arc::new(storage.clone())));
        window_event_listener(ev::storage, move |event| {
            // Clearing the storage gives an event without a key.
            let Some(full_key) = event.key() else { return self.read_inventory() };
            let Some(key) = storage.own_key(&full_key) else { return };
            if self.changed_keys.read_value().is_empty() {
                spawn_local(async move {
                    clock::sleep(BATCH_MS).await;
                    self.read_changed_keys();
                });
            }
            self.changed_keys.write_value().push(key.into());
        });
    }

    pub fn inventory(self) -> ReadSignal<Inventory> {
        self.inventory.read_only()
    }

    /// A user who may not list the clients is shown nothing of the inventory.
    pub fn may_see_inventory(self) -> bool {
        let (user, status) = (self.session.user(), self.status.read());
        let is_refused =
            status.error.as_ref().is_some_and(|error| matches!(error.status(), Some(401 | 403)));
        let is_known = !user.roles.is_empty() || status.is_loaded || status.error.is_some();
        self.session.username().is_some() && user.may_manage_clients() && is_known && !is_refused
    }

    /// Empty if the instance has none.
    pub fn instance_label(self) -> String {
        let label = || short_name(&self.inventory.read().settings().label);
        if self.may_see_inventory() { label() } else { String::new() }
    }

    /// A tab that was asleep has missed the `storage` events.
    pub(in crate::state) fn read_inventory(self) {
        self.changed_keys.write_value().clear();
        self.follow_if_changed(&|inventory| inventory.read_all());
    }

    pub(in crate::state) fn read_changed_keys(self) {
        let keys = std::mem::take(&mut *self.changed_keys.write_value());
        self.follow_if_changed(&|inventory| {
            keys.iter().filter(|key| inventory.read(key)).count() > 0
        });
    }

    fn follow_if_changed(self, read: &dyn Fn(&mut Inventory) -> bool) {
        let has_changed = read(&mut self.inventory.write_untracked());
        if has_changed {
            self.inventory.notify();
            self.derive_again();
        }
    }

    pub fn edit_inventory<T>(self, edit: impl FnOnce(&mut Inventory) -> T) -> T {
        let result = self.edit_requests(edit);
        self.derive_again();
        result
    }

    /// Leaves the fleet as it is until the next list, because a run makes thousands of these edits.
    pub(in crate::state) fn edit_requests<T>(self, edit: impl FnOnce(&mut Inventory) -> T) -> T {
        edit(&mut self.inventory.write())
    }

    pub(in crate::state) fn set_proof(self, proof: Option<Proof>) {
        if *self.proof.read_value() != proof {
            self.proof.set_value(proof);
            self.derive_again();
        }
    }

    pub(in crate::state) fn derive_again(self) {
        let derive = |fleet: &Fleet| self.fleet_of(&fleet.clients().cloned().collect::<Vec<_>>());
        let before = self.fleet.get_untracked();
        let after = derive(&before);
        let derive = |fleet: &Arc<Fleet>| {
            if Arc::ptr_eq(fleet, &before) { after.clone() } else { derive(fleet) }
        };
        if let Some((_, list)) = &mut *self.latest.write_value() {
            list.fleet = derive(&list.fleet);
        }
        self.tell(|observer| observer.inventory_changed(&derive));
        self.fleet.set(after);
    }

    pub(super) fn fleet_of(self, clients: &[Arc<Client>]) -> Arc<Fleet> {
        let proof = self.proof.read_value();
        let knowledge = Knowledge {
            inventory: &self.inventory.read_untracked(),
            proof: proof.as_ref(),
            created_here: &self.created_ids.read_value(),
            now: clock::server_now(),
            knows_server_time: clock::server_lead_ms().is_some(),
        };
        Arc::new(Fleet::new(clients, &knowledge))
    }
}

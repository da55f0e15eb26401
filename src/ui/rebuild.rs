//! Rebuilds a screen after a change of language, without losing its values or interrupting its
//! work.

use std::any::Any;
use std::cell::RefCell;
use std::panic::Location;

use leptos::prelude::*;

use crate::browser::clock;

/// A value, and the place in the code that made its signal.
type Carried = (&'static Location<'static>, Box<dyn Any>);

thread_local! {
    /// Some only while a rebuild is under way.
    static CARRIED: RefCell<Option<Vec<Carried>>> = const { RefCell::new(None) };
    static HOLDS: ArcRwSignal<usize> = ArcRwSignal::new(0);
}

/// While a `Hold` exists, a rebuild must wait, because it would interrupt something.
pub(super) struct Hold(());

impl Hold {
    pub fn new() -> Self {
        HOLDS.with(|holds| *holds.write() += 1);
        Self(())
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        HOLDS.with(|holds| *holds.write() -= 1);
    }
}

/// Returns false while a view is running a task for the user, or a dialog is open.
pub fn may_rebuild() -> bool {
    HOLDS.with(ArcRwSignal::get) == 0
}

/// A signal for the user's input, or for a message that they were shown. After a `rebuild`, it
/// starts with the last value of the signal that the same line of code created before. It must
/// therefore be created while its screen is being built.
#[track_caller]
pub fn kept_signal<T: Clone + Send + Sync + 'static>(initial: T) -> RwSignal<T> {
    let place = Location::caller();
    let carried = take(place).and_then(|value| value.downcast().ok());
    let signal = RwSignal::new(carried.map_or(initial, |value| *value));
    on_cleanup(move || {
        if let Some(value) = signal.try_get_untracked() {
            carry((place, Box::new(value)));
        }
    });
    signal
}

fn carry(value: Carried) {
    CARRIED.with_borrow_mut(|carried| carried.as_mut().map(|values| values.push(value)));
}

fn take(place: &Location) -> Option<Box<dyn Any>> {
    CARRIED.with_borrow_mut(|carried| {
        let values = carried.as_mut()?;
        let position = values.iter().position(|(own, _)| *own == place)?;
        Some(values.remove(position).1)
    })
}

/// `change` sets the signal that the views are built from. Returns once they have been rebuilt.
pub async fn rebuild(change: impl FnOnce()) {
    CARRIED.set(Some(Vec::new()));
    change();
    clock::sleep(0).await;
    CARRIED.set(None);
}

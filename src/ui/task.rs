//! The only way that a view should run asynchronous work.

use futures::future::{AbortHandle, LocalBoxFuture, abortable};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::rebuild::Hold;

/// A task that is aborted when its view leaves the page, or when newer work starts. The work
/// therefore never has to check whether the view still exists, or whether it is the latest.
#[derive(Clone, Copy)]
pub struct ViewTask {
    running: StoredValue<Option<AbortHandle>>,
    is_pending: RwSignal<bool>,
    holds_rebuild: bool,
}

impl ViewTask {
    /// For work that the user asked for. A change of language waits for it.
    pub fn new() -> Self {
        let task = Self {
            running: StoredValue::new(None),
            is_pending: RwSignal::new(false),
            holds_rebuild: true,
        };
        on_cleanup(move || task.abort());
        task
    }

    /// For work that a rebuilt view would repeat or does not need. A change of language does not
    /// wait.
    pub fn dispensable() -> Self {
        Self { holds_rebuild: false, ..Self::new() }
    }

    pub fn is_pending(self) -> bool {
        self.is_pending.get()
    }

    pub fn start(self, work: impl Future<Output = ()> + 'static) {
        self.start_boxed(Box::pin(work));
    }

    fn start_boxed(self, work: LocalBoxFuture<'static, ()>) {
        self.abort();
        self.is_pending.set(true);
        let hold = self.holds_rebuild.then(Hold::new);
        let (work, handle) = abortable(async move {
            work.await;
            drop(hold);
            self.is_pending.try_set(false);
        });
        self.running.set_value(Some(handle));
        spawn_local(async move { _ = work.await });
    }

    pub fn cancel(self) {
        self.abort();
        self.is_pending.set(false);
    }

    fn abort(self) {
        if let Some(Some(handle)) = self.running.try_get_value() {
            handle.abort();
        }
    }
}

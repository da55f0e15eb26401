//! A passing message about something that has just been done.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::clock;

const SHOWN_MS: i32 = 10_000;

#[derive(Clone, Copy)]
pub struct Toast {
    pub message: RwSignal<String>,
    pub is_error: RwSignal<bool>,
    shown: StoredValue<u32>,
}

impl Toast {
    pub fn new() -> Self {
        Self {
            message: RwSignal::default(),
            is_error: RwSignal::new(false),
            shown: StoredValue::new(0),
        }
    }

    pub fn show(self, message: String) {
        self.tell(message, false);
    }

    pub fn show_error(self, message: String) {
        self.tell(message, true);
    }

    fn tell(self, message: String, is_error: bool) {
        let this_one = self.shown.get_value() + 1;
        self.shown.set_value(this_one);
        spawn_local(async move {
            // A dialog that is closing would keep screen readers from hearing it.
            clock::sleep(0).await;
            self.is_error.set(is_error);
            self.message.set(message);
            clock::sleep(SHOWN_MS).await;
            if self.shown.get_value() == this_one {
                self.clear();
            }
        });
    }

    pub fn clear(self) {
        self.message.set(String::new());
    }
}

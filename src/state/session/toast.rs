//! A temporary message about an action that has just finished.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::clock;
use crate::state::turns::Turns;
use crate::ui::Tone;

const SHOWN_MS: u32 = 10_000;

#[derive(Clone)]
pub struct Announcement {
    pub tone: Tone,
    pub text: String,
}

#[derive(Clone, Copy, Default)]
pub struct Toast {
    shown: RwSignal<Option<Announcement>>,
    turns: Turns,
}

impl Toast {
    pub fn shown(self) -> Option<Announcement> {
        self.shown.get()
    }

    pub fn show(self, text: String) {
        self.show_as(Tone::Success, text);
    }

    pub fn show_as(self, tone: Tone, text: String) {
        let turn = self.turns.start();
        spawn_local(async move {
            // Wait for any dialog to close, or screen readers would not announce the message.
            clock::sleep(0).await;
            self.shown.set(Some(Announcement { tone, text }));
            clock::sleep(SHOWN_MS).await;
            if turn.is_latest() {
                self.clear();
            }
        });
    }

    pub fn clear(self) {
        self.shown.set(None);
    }
}

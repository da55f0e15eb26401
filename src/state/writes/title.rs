//! The tab's title while a secret is unsaved. It blinks in the background, because Chromium does
//! not discard a tab whose title has changed there.

use leptos::prelude::*;

use crate::browser::{clock, page, title};
use crate::ui::ViewTask;

const BLINK_MS: u32 = 1000;

pub fn warn_of_unsaved_secrets(count: Memo<usize>) {
    let is_hidden = RwSignal::new(page::is_hidden());
    page::on_visibility_change(move || is_hidden.set(page::is_hidden()));
    let blinking = ViewTask::dispensable();
    // The title has no number, because a new title for each response would slow a run.
    let count = Memo::new(move |_| count.get().min(2));
    Effect::new(move || {
        let count = count.get();
        blinking.cancel();
        show('●', count);
        if count > 0 && is_hidden.get() {
            blinking.start(async move {
                for mark in ['○', '●'].into_iter().cycle() {
                    show(mark, count);
                    clock::sleep(BLINK_MS).await;
                }
            });
        }
    });
}

fn show(mark: char, count: usize) {
    let warning = match count {
        0 => String::new(),
        1 => tr!("{mark} Unsaved secret", mark),
        _ => tr!("{mark} Unsaved secrets", mark),
    };
    title::change(|title| title.warning = warning);
}

//! The tab's title, whose parts change independently.

use std::cell::RefCell;

use super::document;
use crate::i18n::join_known;

#[derive(Default)]
pub struct Title {
    pub warning: String,
    pub label: String,
    pub host: String,
    pub screen: String,
}

thread_local! {
    static TITLE: RefCell<Title> = RefCell::default();
}

pub fn change(change: impl FnOnce(&mut Title)) {
    TITLE.with_borrow_mut(change);
    let text = TITLE.with_borrow(|Title { warning, label, host, screen }| {
        join_known(&[warning, label, host, screen, "Turbokeys"], " · ")
    });
    if document().title() != text {
        document().set_title(&text);
    }
}

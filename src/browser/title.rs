//! The tab's title: an optional warning, then the instance's label and host, and the screen's name.

use std::cell::RefCell;

use super::document;

#[derive(Default)]
struct Title {
    label: String,
    host: String,
    screen: String,
    warning: Option<String>,
}

thread_local! {
    static TITLE: RefCell<Title> = RefCell::default();
}

pub fn set_host(host: &str) {
    change(|title| title.host = host.into());
}

pub fn set_label(label: String) {
    change(|title| title.label = label);
}

pub fn set_screen(screen: &str) {
    change(|title| title.screen = screen.into());
}

pub fn set_warning(warning: Option<String>) {
    change(|title| title.warning = warning);
}

fn change(change: impl FnOnce(&mut Title)) {
    let document = document();
    TITLE.with_borrow_mut(|title| {
        change(title);
        let parts = title.warning.as_deref().into_iter().chain([
            &*title.label,
            &title.host,
            &title.screen,
            "Turbokeys",
        ]);
        let text = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ");
        if document.title() != text {
            document.set_title(&text);
        }
    });
}

//! Widgets that know nothing of Turbonomic.

mod button;
mod choice;
mod code;
mod copy;
mod dialog;
mod field;
mod flow;
mod icon;
mod layout;
mod notice;
mod pager;
mod select;

pub use button::{Button, LinkButton};
pub use choice::{Choice, ChoiceGroup};
pub use code::Code;
pub use copy::CopyButton;
pub use dialog::Dialog;
pub use field::{Form, Kind, Notes, SecretField, TextField};
pub use flow::{KeptWhen, When, live, text, ticking_clock};
pub use icon::Icon;
pub use layout::{Card, Fact, PageHeader, Time};
pub use notice::{ErrorNotice, Notice, Tone};
pub use pager::Pager;
pub use select::{Select, SelectOption};

/// What stands in for a missing value.
pub const NOT_GIVEN: &str = "Not given";

/// An element ID that no other widget has.
fn unique_id() -> String {
    use std::sync::atomic::{AtomicUsize, Ordering};
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    format!("ui-{}", NEXT.fetch_add(1, Ordering::Relaxed))
}

/// ARIA spells its booleans out.
fn aria_flag(flag: leptos::prelude::Signal<bool>) -> leptos::prelude::Signal<String> {
    use leptos::prelude::Get;
    text(move || flag.get().to_string())
}

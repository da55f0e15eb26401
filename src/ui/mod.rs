//! Widgets that know nothing of Turbonomic.

mod button;
mod choice;
mod code;
mod copy;
mod count_filter;
mod dialog;
mod field;
mod file_field;
mod flow;
mod form;
mod icon;
mod layout;
mod notice;
mod pager;
mod rebuild;
mod secret_field;
mod select;
mod task;

pub use button::{Button, CloseButton, Disclosure, LinkButton, Look, Size};
pub use choice::{Choice, ChoiceGroup};
pub use code::{Code, MaskedCode};
pub use copy::{COPY_BY_HAND, CopyButton, copy};
pub use count_filter::CountFilter;
pub use dialog::Dialog;
pub use field::{Kind, Notes, TextField};
pub use file_field::FileField;
pub use flow::{SLOT, Show, live, sentence_around, text, text_if, text_of, ticking_clock};
pub use form::Form;
pub use icon::Icon;
pub use layout::{Card, PageHeader, column_headings, fact_list, loading_line, time, verbatim};
pub use notice::{ErrorNotice, Notice, Tone, note_line};
pub use pager::{Pager, Paging, paged_list};
pub use rebuild::{kept_signal, may_rebuild, rebuild};
pub use secret_field::SecretField;
pub use select::{Select, SelectOption};
pub use task::ViewTask;

/// The text shown in place of a missing value.
pub fn not_given() -> String {
    tr!("Not given").into()
}

/// An element ID that no other widget has.
fn unique_id() -> String {
    use std::sync::atomic::{AtomicUsize, Ordering};
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    format!("ui-{}", NEXT.fetch_add(1, Ordering::Relaxed))
}

/// ARIA attributes need the strings "true" and "false".
fn aria_flag(flag: leptos::prelude::Signal<bool>) -> leptos::prelude::Signal<String> {
    use leptos::prelude::Get;
    leptos::prelude::Signal::derive(move || flag.get().to_string())
}

//! The fields for what only the inventory knows.

use std::fmt::Display;

use crate::model::inventory::{Period, PeriodError, RemarkError, parse_remark};
use crate::pages::prelude::*;

/// A field's text, and how to read it.
pub struct Input<T: 'static, E: 'static> {
    typed: RwSignal<String>,
    initial: StoredValue<String>,
    parse: fn(&str) -> Result<T, E>,
}

impl<T, E> Clone for Input<T, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, E> Copy for Input<T, E> {}

pub type Remark = Input<String, RemarkError>;

impl Remark {
    #[track_caller]
    pub fn remark(text: &str) -> Self {
        // An input drops line breaks, which would join the words on each side.
        let text = text.replace("\r\n", " ").replace(['\r', '\n'], " ");
        Self {
            typed: kept_signal(text.clone()),
            initial: StoredValue::new(text),
            parse: parse_remark,
        }
    }
}

impl Input<Option<Period>, PeriodError> {
    #[track_caller]
    pub fn period(period: Option<Period>) -> Self {
        let text = period.map(|period| period.to_string()).unwrap_or_default();
        let parse = |typed: &str| {
            if tidy(typed).is_empty() { Ok(None) } else { Period::parse(typed).map(Some) }
        };
        Self { typed: kept_signal(text.clone()), initial: StoredValue::new(text), parse }
    }
}

impl<T, E: Display> Input<T, E> {
    pub fn value(self) -> Option<T> {
        (self.parse)(&self.typed.read()).ok()
    }

    /// A field that the user left alone does not undo what another tab has written meanwhile.
    pub fn save_to(self, place: &mut T) {
        if let Some(value) =
            self.value().filter(|_| *self.typed.read() != *self.initial.read_value())
        {
            *place = value;
        }
    }

    pub fn field(
        self,
        label: &'static str,
        hint: impl Into<String>,
        shows_error: RwSignal<bool>,
    ) -> AnyView {
        let error =
            text_of(move || (self.parse)(&self.typed.read()).err().filter(|_| shows_error.get()));
        let notes = Notes::default().hint(hint.into()).error(error);
        view! { <TextField label value=self.typed on_input=move |text| self.typed.set(text) notes /> }.into_any()
    }
}

#[component]
pub fn RemarkFields(owner: Remark, note: Remark, was_submitted: RwSignal<bool>) -> impl IntoView {
    let owner_hint = tr!("Optional. The team or person to ask about this client.");
    let note_hint = tr!("Optional. The owner and the note are kept in this browser.");
    view! {
        <div class="field-pair">
            {owner.field(tr!("Owner"), owner_hint, was_submitted)}
            {note.field(tr!("Note"), note_hint, was_submitted)}
        </div>
    }
}

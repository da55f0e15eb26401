use leptos::ev::Event;
use leptos::prelude::*;

use super::{Icon, Tone, aria_flag, live, note_line, text, unique_id};

/// The hint, warning and error below a control. Each is hidden while it is empty.
#[derive(Clone, Copy, Default)]
pub struct Notes {
    hint: Signal<String>,
    warning: Signal<String>,
    error: Signal<String>,
}

impl Notes {
    pub fn hint(self, hint: impl Into<Signal<String>>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub fn warning(self, warning: impl Into<Signal<String>>) -> Self {
        Self { warning: warning.into(), ..self }
    }

    pub fn error(self, error: impl Into<Signal<String>>) -> Self {
        Self { error: error.into(), ..self }
    }

    pub(super) fn aria_invalid(self) -> Signal<String> {
        aria_flag(Signal::derive(move || !self.error.get().is_empty()))
    }

    pub(super) fn view(self, id: String) -> AnyView {
        view! {
            <div id=id class="notes">
                {note(self.error, Tone::Error)}
                <p class="hint" prop:textContent=text(move || self.hint.get())></p>
                <div aria-live="polite">{note(self.warning, Tone::Warning)}</div>
            </div>
        }
        .into_any()
    }
}

fn note(message: Signal<String>, tone: Tone) -> AnyView {
    // An unchanged message must not be announced again on every keystroke.
    let message = Memo::new(move |_| message.get());
    live(move || {
        let message = message.get();
        (!message.is_empty()).then(|| note_line(tone, message).attr("role", tone.role()))
    })
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Text,
    /// An ID or a path: monospace, and never translated.
    Code,
    LongCode,
    Search,
    Username,
    Password,
    Secret,
}

impl Kind {
    fn autocomplete(self) -> &'static str {
        match self {
            Self::Username => "username",
            Self::Password => "current-password",
            // Browsers ignore "off" on a password input, and would fill in the administrator's login.
            Self::Secret => "new-password",
            Self::Text | Self::Code | Self::LongCode | Self::Search => "off",
        }
    }

    fn input_type(self, is_masked: bool) -> &'static str {
        if self == Self::Search {
            "search"
        } else if self == Self::Password || is_masked {
            "password"
        } else {
            "text"
        }
    }
}

/// The field is read-only if it has no `on_input`. Its children are buttons shown beside the input.
#[component]
pub fn TextField(
    label: &'static str,
    #[prop(into)] value: Signal<String>,
    #[prop(optional, into)] on_input: Option<Callback<String>>,
    #[prop(optional)] kind: Kind,
    #[prop(optional)] notes: Notes,
    #[prop(optional)] placeholder: Option<&'static str>,
    #[prop(optional, into)] is_masked: Signal<bool>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let id = unique_id();
    let notes_id = format!("{id}-notes");
    let input = move |event: Event| {
        if let Some(on_input) = on_input {
            on_input.run(event_target_value(&event));
        }
    };
    // Tell password managers to ignore every field except the sign-in fields.
    let ignore = (!matches!(kind, Kind::Username | Kind::Password)).then_some("true");
    let is_code = matches!(kind, Kind::Code | Kind::LongCode | Kind::Secret);
    let input_type = text(move || kind.input_type(is_masked.get()).into());
    let control = if kind == Kind::LongCode {
        view! { <textarea rows="4"></textarea> }.into_any()
    } else {
        view! { <input type=input_type /> }.into_any()
    };
    let attributes = view! {
        <{..}
            id=id.clone()
            class=if is_code { "input code" } else { "input" }
            translate="no"
            spellcheck="false"
            autocapitalize="off"
            autocomplete=kind.autocomplete()
            data-1p-ignore=ignore
            data-bwignore=ignore
            data-lpignore=ignore
            data-gramm="false"
            data-gramm_editor="false"
            data-enable-grammarly="false"
            data-lt-active="false"
            data-ms-editor="false"
            data-copy-source=""
            placeholder=placeholder
            readonly=on_input.is_none()
            aria-describedby=notes_id.clone()
            aria-invalid=notes.aria_invalid()
            prop:value=value
            on:input=input
        />
    };
    view! {
        <div class=if kind == Kind::Search { "field search" } else { "field copyable" }>
            <label for=id>{label}</label>
            <div class="control">
                {(kind == Kind::Search).then(|| Icon::Search.view())}
                {control.add_any_attr(attributes)} {children.map(|children| children())}
            </div>
            {notes.view(notes_id.clone())}
        </div>
    }
}

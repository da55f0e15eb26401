use leptos::prelude::*;

use super::{Icon, live};

enum_table! {
    pub enum Tone;
    pub fn class() -> &'static str;
    Info => "info",
    Success => "success",
    Warning => "warning",
    Error => "error",
}

impl Tone {
    pub fn icon(self) -> Icon {
        match self {
            Self::Info => Icon::Info,
            Self::Success => Icon::Check,
            Self::Warning => Icon::Warning,
            Self::Error => Icon::Error,
        }
    }

    pub(super) fn role(self) -> Option<&'static str> {
        (self == Self::Error).then_some("alert")
    }
}

#[component]
pub fn Notice(
    tone: Tone,
    #[prop(optional, into)] title: String,
    #[prop(optional, into)] message: String,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class=format!("notice {}", tone.class()) role=tone.role()>
            {tone.icon().view()}
            <div class="notice-body">
                <p class="notice-title">{title}</p>
                <p>{message}</p>
                {children.map(|children| children())}
            </div>
        </div>
    }
}

/// An alert that is shown while `message` is not empty.
#[component]
pub fn ErrorNotice(
    #[prop(optional)] title: &'static str,
    #[prop(into)] message: Signal<String>,
) -> impl IntoView {
    let message = Memo::new(move |_| message.get());
    live(move || {
        let message = message.get();
        (!message.is_empty()).then(|| view! { <Notice tone=Tone::Error title message /> })
    })
}

/// A one-line note with an icon.
pub fn note_line(tone: Tone, words: String) -> AnyView {
    view! { <p class=format!("note {}", tone.class())>{tone.icon().view()} <span>{words}</span></p> }
    .into_any()
}

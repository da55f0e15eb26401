use leptos::ev::MouseEvent;
use leptos::prelude::*;

use super::{Icon, aria_flag};
use crate::browser::focus;

enum_table! {
    #[derive(Default)]
    pub enum Look;
    pub fn class() -> &'static str;
    #[default]
    Outline => "",
    Primary => "primary",
    Danger => "danger",
    DangerOutline => "danger-outline",
    Ghost => "ghost",
    /// A table's heading.
    Sort => "sort",
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Size {
    #[default]
    Regular,
    Small,
}

impl Look {
    pub(super) fn classes(self, size: Size, hide_label: bool) -> String {
        let look = self.class();
        let size = if size == Size::Small { " small" } else { "" };
        format!("button {look}{size}{}", if hide_label { " icon-only" } else { "" })
    }
}

/// Without `on_click`, the button submits its form.
#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(optional)] look: Look,
    #[prop(optional)] size: Size,
    /// Shows only the icon.
    #[prop(optional)]
    hide_label: bool,
    #[prop(optional)] icon: Option<Icon>,
    #[prop(optional, into)] on_click: Option<Callback<()>>,
    /// Ignores clicks but keeps the focus, which `disabled` would drop.
    #[prop(optional, into)]
    is_busy: Signal<bool>,
    #[prop(optional, into)] is_disabled: Signal<bool>,
    /// The ID of the text that explains the button, or says why it is disabled.
    #[prop(optional)]
    described_by: Option<&'static str>,
) -> impl IntoView {
    let click = move |event: MouseEvent| {
        if is_busy.get_untracked() {
            event.prevent_default();
        } else if let Some(on_click) = on_click {
            on_click.run(());
            // The click may have removed or disabled this very button.
            focus::after_render(|| focus::restore(None));
        }
    };
    let name = hide_label.then_some(label);
    view! {
        <button
            type=if on_click.is_some() { "button" } else { "submit" }
            class=look.classes(size, hide_label)
            aria-label=name
            title=name
            aria-describedby=described_by
            aria-disabled=aria_flag(is_busy)
            disabled=is_disabled
            on:click=click
        >
            {icon.map(Icon::view)}
            {(!hide_label).then(|| view! { <span prop:textContent=label></span> })}
        </button>
    }
}

#[component]
pub fn LinkButton(
    label: &'static str,
    href: String,
    #[prop(optional)] look: Look,
    #[prop(optional)] icon: Option<Icon>,
) -> impl IntoView {
    view! {
        <a class=look.classes(Size::Regular, false) href=href>
            {icon.map(Icon::view)}
            {label}
        </a>
    }
}

/// A small cross, which removes the item that it stands in.
#[component]
pub fn CloseButton(
    #[prop(into)] label: String,
    #[prop(into)] on_click: Callback<()>,
) -> impl IntoView {
    let (look, size) = (Look::Ghost, Size::Small);
    view! { <Button label look size hide_label=true icon=Icon::Close on_click /> }
}

/// A button that shows and hides what follows it.
#[component]
pub fn Disclosure(label: &'static str, is_open: RwSignal<bool>) -> impl IntoView {
    view! {
        <button
            type="button"
            class="button ghost small disclosure"
            aria-expanded=aria_flag(is_open.into())
            on:click=move |_| is_open.set(!is_open.get())
        >
            {label}
            {Icon::Next.view()}
        </button>
    }
}

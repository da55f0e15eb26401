use leptos::ev::MouseEvent;
use leptos::prelude::*;

use super::{Icon, aria_flag};
use crate::browser::focus;

/// Without `on_click` it submits its form. `look` is any of: primary, danger, ghost, icon-only, small.
#[component]
pub fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(optional)] look: &'static str,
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
    let is_icon_only = look.contains("icon-only");
    let name = is_icon_only.then_some(label);
    view! {
        <button
            type=if on_click.is_some() { "button" } else { "submit" }
            class=format!("button {look}")
            aria-label=name
            title=name
            aria-describedby=described_by
            aria-disabled=aria_flag(is_busy)
            disabled=is_disabled
            on:click=click
        >
            {icon.map(Icon::view)}
            {(!is_icon_only).then(|| view! { <span prop:textContent=label></span> })}
        </button>
    }
}

#[component]
pub fn LinkButton(
    label: &'static str,
    href: String,
    #[prop(optional)] look: &'static str,
    #[prop(optional)] icon: Option<Icon>,
) -> impl IntoView {
    view! {
        <a class=format!("button {look}") href=href>
            {icon.map(Icon::view)}
            {label}
        </a>
    }
}

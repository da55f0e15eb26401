use leptos::prelude::*;

/// A block of code. It takes the focus, so that the keyboard can scroll it.
#[component]
pub fn Code(label: &'static str, #[prop(into)] text: Signal<String>) -> impl IntoView {
    view! { <pre class="code-block" role="group" aria-label=label tabindex="0" translate="no" data-copy-source="">{text}</pre> }
}

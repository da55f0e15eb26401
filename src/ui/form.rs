use leptos::ev::{KeyboardEvent, SubmitEvent};
use leptos::prelude::*;

use super::unique_id;
use crate::browser::{focus, page};

/// Submits once for each press of Enter, and moves the focus to the first invalid field.
#[component]
pub fn Form(
    #[prop(into)] on_submit: Callback<()>,
    #[prop(optional)] class: &'static str,
    children: Children,
) -> impl IntoView {
    let id = unique_id();
    let invalid = format!(
        "#{id} :is(input, select, textarea)[aria-invalid=true], #{id} [data-invalid=true] input"
    );
    let fields = format!("#{id} input.input:read-write");
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        page::announce_input(&fields);
        on_submit.run(());
        focus::first_after_render(&invalid);
    };
    let ignore_held_enter = |event: KeyboardEvent| {
        if event.repeat() && event.key() == "Enter" {
            event.prevent_default();
        }
    };
    view! {
        <form
            id=id
            class=format!("stack {class}")
            novalidate
            on:submit=submit
            on:keydown=ignore_held_enter
        >
            {children()}
        </form>
    }
}

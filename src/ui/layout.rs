use leptos::prelude::*;

use super::{Icon, not_given, unique_id};
use crate::browser::language::local_time;
use crate::browser::{focus, title};
use crate::model::Timestamp;
use crate::model::text::one_line;
use crate::model::text::time::iso_time;

/// A screen's heading, which is also the page's title. Its children are the screen's actions.
#[component]
pub fn PageHeader(
    #[prop(into)] title: String,
    #[prop(optional, into)] lead: String,
    /// The label and address of the back link.
    #[prop(optional)]
    back: Option<(&'static str, String)>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    title::change(|own| own.screen = one_line(&title, 80));
    // The focus is lost if it was on an element of the previous screen.
    focus::after_render(|| {
        if focus::current().is_none() {
            focus::first("h1");
        }
    });
    let back_link = back.map(|(label, href)| {
        view! {
            <a class="back" href=href>
                {Icon::Previous.view()}
                {label}
            </a>
        }
    });
    view! {
        <div class="page-header">
            <div>
                {back_link} <h1 tabindex="-1">
                    <bdi>{title}</bdi>
                </h1> <p class="lead">{lead}</p>
            </div>
            <div class="actions">{children.map(|children| children())}</div>
        </div>
    }
}

/// A region, named by its heading.
#[component]
pub fn Card(title: &'static str, children: Children) -> impl IntoView {
    let id = unique_id();
    view! {
        <section class="stack card" aria-labelledby=id.clone()>
            <h2 id=id.clone()>{title}</h2>
            {children()}
        </section>
    }
}

/// Each value comes after its term.
pub fn fact_list(class: &'static str, facts: Vec<(&str, AnyView)>) -> AnyView {
    let fact = |(term, value): (&str, AnyView)| {
        view! {
            <div>
                <dt>{term.to_owned()}</dt>
                <dd>{value}</dd>
            </div>
        }
    };
    view! { <dl class=class>{facts.into_iter().map(fact).collect_view()}</dl> }.into_any()
}

/// A time in the user's locale, with the exact time as its tooltip.
pub fn time(at: Option<Timestamp>) -> AnyView {
    let (exact, local) = (at.map(iso_time), at.map_or_else(not_given, local_time));
    view! { <time datetime=exact.clone() title=exact prop:textContent=local></time> }.into_any()
}

/// Text from a user or the server, which the browser must not translate, and whose direction is its own.
pub fn verbatim(text: String) -> AnyView {
    view! { <bdi translate="no">{text}</bdi> }.into_any()
}

/// Each heading comes after its class.
pub fn column_headings(headings: &[(&'static str, &'static str)]) -> AnyView {
    let cell = |&(class, heading): &(&'static str, &'static str)| {
        view! {
            <th scope="col" class=class>
                {heading}
            </th>
        }
    };
    headings.iter().map(cell).collect_view().into_any()
}

pub fn loading_line(words: &'static str) -> AnyView {
    view! {
        <p class="loading" role="status">
            {words}
        </p>
    }
    .into_any()
}

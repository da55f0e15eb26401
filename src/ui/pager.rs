use leptos::html::Nav;
use leptos::prelude::*;

use super::{Button, Icon, Look, Show, kept_signal, live, text};
use crate::browser::focus;
use crate::i18n::number;
use crate::model::fleet::query::Page;

const LISTED_PER_PAGE: usize = 200;

/// Paging for a list whose page number is not stored in the URL.
#[derive(Clone, Copy)]
pub struct Paging {
    wanted: RwSignal<usize>,
    page: Memo<Page>,
}

impl Paging {
    #[track_caller]
    pub fn new(size: usize, total: impl Fn() -> usize + Send + Sync + 'static) -> Self {
        let wanted = kept_signal(0);
        Self { wanted, page: Memo::new(move |_| Page::new(wanted.get(), size, total())) }
    }

    pub fn of<T>(self, items: &[T]) -> &[T] {
        self.page.get().of(items)
    }

    pub fn pager(self, label: &'static str) -> impl IntoView {
        view! { <Pager label page=self.page on_turn=move |index| self.wanted.set(index) /> }
    }
}

/// A list that scrolls, with a pager if it is long. `item` gives an `<li>`.
#[track_caller]
pub fn paged_list<T: Send + Sync + 'static, V: IntoView + 'static>(
    label: &'static str,
    items: impl Into<Signal<Vec<T>>>,
    item: impl Fn(&T) -> V + Send + Sync + 'static,
) -> AnyView {
    let items = items.into();
    let paging = Paging::new(LISTED_PER_PAGE, move || items.read().len());
    view! {
        <ul class="client-list" aria-label=label tabindex="0">
            {live(move || paging.of(&items.read()).iter().map(&item).collect_view())}
        </ul>
        {paging.pager(tr!("Pages of this list"))}
    }
    .into_any()
}

/// Hidden while there is only one page.
#[component]
pub fn Pager(
    label: &'static str,
    page: Memo<Page>,
    #[prop(into)] on_turn: Callback<usize>,
) -> impl IntoView {
    let nav = NodeRef::<Nav>::new();
    let turn = move |index: usize| {
        on_turn.run(index);
        let list = nav.get_untracked().and_then(|nav| nav.closest(":has(> table, > ul)").ok()?);
        focus::after_render(move || {
            let first_row = list.and_then(|list| {
                list.query_selector(":scope > table > tbody > tr, :scope > ul > li").ok()?
            });
            first_row.inspect(|row| row.scroll_into_view());
        });
    };
    let position = move || {
        let page = page.get();
        tr!("Page {page} of {pages}", page = number(page.index + 1), pages = number(page.count))
    };
    let button = move |label: &'static str, icon, target: fn(Page) -> Option<usize>| {
        let is_busy = move || target(page.get()).is_none();
        let on_click = move |()| target(page.get()).into_iter().for_each(turn);
        view! { <Button label look=Look::Ghost hide_label=true icon is_busy on_click /> }
    };
    let next = |page: Page| Some(page.index + 1).filter(|next| *next < page.count);
    view! {
        <Show when=move || { page.get().count > 1 }>
            <nav node_ref=nav class="pager" aria-label=label>
                <span aria-live="polite" prop:textContent=text(position)></span>
                {button(tr!("Previous page"), Icon::Previous, |page| page.index.checked_sub(1))}
                {button(tr!("Next page"), Icon::Next, next)}
            </nav>
        </Show>
    }
}

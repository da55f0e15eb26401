//! A table with a search, counts, paging and selection. A screen supplies its headings and cells.

use crate::model::text::fold;
use crate::pages::prelude::*;

const ROWS_PER_PAGE: usize = 100;

pub trait TableRow: Clone + PartialEq + Send + Sync + 'static {
    /// A row keeps its elements, and so the focus, for as long as its key stays.
    fn key(&self) -> String;
    /// What the search looks in.
    fn texts(&self) -> Vec<&str>;
    /// The label of the count that includes this row, and of one whose filter also shows it.
    fn groups(&self) -> [&'static str; 2] {
        [""; 2]
    }
    fn is_selectable(&self) -> bool {
        false
    }
    /// Names the row's checkbox.
    fn name(&self) -> String {
        String::new()
    }
}

/// The rows of a table, and those of them that its search and its filter show.
pub struct Listing<T: TableRow> {
    pub all: Memo<Vec<T>>,
    pub shown: Memo<Vec<T>>,
    search: RwSignal<String>,
    only: RwSignal<Option<&'static str>>,
}

impl<T: TableRow> Clone for Listing<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: TableRow> Copy for Listing<T> {}

impl<T: TableRow> Listing<T> {
    pub fn new(rows: impl Fn() -> Vec<T> + Send + Sync + 'static) -> Self {
        let (all, search, only) =
            (Memo::new(move |_| rows()), kept_signal(String::new()), kept_signal(None));
        let shown = Memo::new(move |_| {
            let (only, search) = (only.get(), fold(&tidy(&search.read())));
            let passes = |row: &&T| {
                only.is_none_or(|only| row.groups().contains(&only))
                    && (search.is_empty()
                        || row.texts().into_iter().any(|text| fold(text).contains(&search)))
            };
            all.read().iter().filter(passes).cloned().collect()
        });
        Self { all, shown, search, only }
    }

    pub fn show_all(self) {
        self.search.set(String::new());
        self.only.set(None);
    }
}

#[derive(Clone)]
pub struct Selecting<T: 'static> {
    pub all_label: &'static str,
    pub is_selected: Callback<T, bool>,
    pub select: Callback<(Vec<T>, bool)>,
}

#[component]
pub fn Table<T: TableRow>(
    listing: Listing<T>,
    label: &'static str,
    class: &'static str,
    search_label: &'static str,
    /// Each with its class.
    headings: Vec<(&'static str, &'static str)>,
    #[prop(into)] cells: Callback<Memo<T>, AnyView>,
    #[prop(optional)] groups: Vec<&'static str>,
    #[prop(optional)] selecting: Option<Selecting<T>>,
) -> impl IntoView {
    let Listing { all, shown, search, only } = listing;
    let paging = Paging::new(ROWS_PER_PAGE, move || shown.read().len());
    let page = Memo::new(move |_| {
        paging.of(&shown.read()).iter().map(|row| (row.key(), row.clone())).collect::<Vec<_>>()
    });
    let count = move |group: &'static str| {
        view! {
            <CountFilter
                count=Memo::new(move |_| {
                    all.read().iter().filter(|row| row.groups().first() == Some(&group)).count()
                })
                is_on=move || only.get() == Some(group)
                on_change=move |is_on: bool| only.set(is_on.then_some(group))
            >
                {group}
            </CountFilter>
        }
    };
    let counts = (!groups.is_empty()).then(|| {
        view! {
            <ul class="counts" aria-label=tr!("Counts")>
                {groups.into_iter().map(count).collect_view()}
            </ul>
        }
    });
    let select_all = selecting
        .clone()
        .map(|selecting| checkbox(selecting.all_label.into(), Signal::from(shown), &selecting));
    let row = move |(key, first): (String, T)| {
        let row = Memo::new(move |_| {
            page.read().iter().find(|(own, _)| *own == key).map_or(&first, |(_, row)| row).clone()
        });
        let label = text(move || tr!("Select {name}", name = full_name(&row.read().name())));
        let checkbox = selecting
            .as_ref()
            .map(|selecting| checkbox(label, Signal::derive(move || vec![row.get()]), selecting));
        view! { <tr>{checkbox} {cells.run(row)}</tr> }
    };
    view! {
        <div class="toolbar">
            <TextField
                label=search_label
                kind=Kind::Search
                placeholder=search_label
                value=search
                on_input=move |typed| search.set(typed)
            />
            {counts}
        </div>
        <table class=class aria-label=label tabindex="-1" data-focus-fallback="">
            <thead>
                <tr>{select_all} {column_headings(&headings)}</tr>
            </thead>
            <tbody>
                <For each=move || page.get() key=|(key, _)| key.clone() children=row />
            </tbody>
        </table>
        <Show when=move || shown.read().is_empty()>
            <p class="empty">{tr!("No rows to show.")}</p>
        </Show>
        {paging.pager(tr!("Pages of this list"))}
    }
}

/// Stands for those of `rows` that can be selected.
fn checkbox<T: TableRow>(
    label: Signal<String>,
    rows: Signal<Vec<T>>,
    selecting: &Selecting<T>,
) -> AnyView {
    let Selecting { is_selected, select, .. } = *selecting;
    let selectable = move || rows.get().into_iter().filter(T::is_selectable);
    view! {
        <td class="select">
            <Show when=move || selectable().next().is_some()>
                <Choice
                    label
                    hide_label=true
                    is_checked=move || selectable().all(|row| is_selected.run(row))
                    on_change=move |is_on| select.run((selectable().collect(), is_on))
                />
            </Show>
        </td>
    }
    .into_any()
}

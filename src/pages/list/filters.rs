use super::search::SearchBox;
use crate::model::client::Method;
use crate::model::fleet::role_counts;
use crate::model::fleet::status::Status;
use crate::pages::clients::facts::finding_notice;
use crate::pages::prelude::*;

/// Limits the role filter, because a server could send any number of roles. The search box still
/// finds the others.
const MAX_ROLE_OPTIONS: usize = 200;

#[component]
pub fn Filters() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let filter = move || router.query().filter;
    let role = Memo::new(move |_| filter().role);
    let roles = move || role_options(&clients.fleet(), role.get());
    let methods = with_any(
        tr!("All methods"),
        Method::ALL.iter().map(|method| SelectOption::new(method.wire_name(), method.label())),
    );
    view! {
        <div class="filters" role="search">
            <SearchBox />
            <Select
                label=tr!("Filter by role")
                options=roles
                value=role
                on_change=move |name: String| router.amend_query(|query| query.filter.role = name)
            />
            <Select
                label=tr!("Filter by method")
                options=methods
                value=move || filter().method.map_or("", Method::wire_name)
                on_change=move |name: String| {
                    router.amend_query(|query| query.filter.method = Method::from_wire(&name))
                }
            />
        </div>
    }
}

/// Explains the status and the finding that the list is filtered by.
#[component]
pub fn FilterExplanation() -> impl IntoView {
    let router = State::get().router;
    let chosen = Memo::new(move |_| (router.query().filter.status, router.query().filter.finding));
    let notices = move || {
        let (status, finding) = chosen.get();
        let status = status.map(Status::description).map(|status| {
            view! { <Notice tone=Tone::Info title=status.label.text() message=status.advice.text() /> }
        });
        (status, finding.map(finding_notice))
    };
    view! { <div aria-live="polite">{live(notices)}</div> }
}

/// The `ids` parameter has no control of its own, so this shows that it is in effect.
#[component]
pub fn LinkedClients() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let ids = Memo::new(move |_| router.query().filter.ids);
    live(move || {
        let ids = Some(ids.get()).filter(|ids| !ids.is_empty())?;
        let fleet = clients.fleet();
        let missing = ids.iter().filter(|id| fleet.get(id).is_none()).count();
        let title = tr!("The list is filtered to the {count} client ID in the link"
            | "The list is filtered to the {count} client IDs in the link" % ids.len());
        let message = match missing {
            0 => String::new(),
            _ if clients.status().is_whole() => tr!("{count} of these clients no longer exists."
                | "{count} of these clients no longer exist." % missing),
            _ => tr!("{count} of these clients is not in the part of the list that could be read."
                | "{count} of these clients are not in the part of the list that could be read."
                    % missing),
        };
        Some(view! { <Notice tone=Tone::Info title message /> })
    })
}

fn role_options(fleet: &Fleet, chosen: String) -> Vec<SelectOption> {
    let counts = role_counts(fleet.entries()).into_iter().take(MAX_ROLE_OPTIONS);
    let mut names: Vec<_> = counts.map(|(name, _)| name).collect();
    // A shared link may name a role that no client has.
    if !chosen.is_empty() && !names.contains(&chosen) {
        names.push(chosen);
    }
    with_any(tr!("All roles"), names.iter().map(|name| SelectOption::new(name, name)))
}

fn with_any(label: &str, options: impl Iterator<Item = SelectOption>) -> Vec<SelectOption> {
    [SelectOption::new("", label)].into_iter().chain(options).collect()
}

//! `#/import` and `#/rotate`: pages that show a plan for review before any client is created.

mod certificates;
mod review;
mod row;
mod sources;
mod table;

use std::sync::Arc;

use leptos::prelude::*;

use self::certificates::CertificateList;
use self::review::{Planner, Review};
use self::sources::Sources;
use super::clients::list_gate::{ListTrouble, Loading};
use crate::browser::download;
use crate::model::navigation::Route;
use crate::model::plan::{Plan, report};
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Icon, LinkButton, Look, Notice, PageHeader, Tone};

#[component]
pub fn ImportPage() -> impl IntoView {
    let state @ State { router, clients, freshness, .. } = State::get();
    let planning = Work::get().planning;
    freshness.refresh();
    let is_loaded = Memo::new(move |_| clients.status().is_loaded);
    let planner = move || -> Option<Planner> {
        if !is_loaded.get() {
            return None;
        }
        let file = planning.contents()?.ok()?;
        Some(Arc::new(move |fleet| planning.plan(&file, fleet, state)))
    };
    let save_template = |()| _ = download::save("oauth-clients-template.csv", &report::template());
    let lead = tr!(
        "Compare a file of the clients you want with this instance. The file is not uploaded, and \
         nothing is created until you apply the plan. Applying never deletes a client."
    );
    view! {
        <PageHeader
            title=tr!("Import clients")
            lead
            back=(tr!("All clients"), router.list().href())
        >
            <LinkButton
                label=tr!("JSON Schema")
                href="clients.schema.json".into()
                look=Look::Ghost
                attr:download=""
            />
            <Button label=tr!("Download template") icon=Icon::Download on_click=save_template />
        </PageHeader>
        <Sources />
        <CertificateList />
        <ListTrouble />
        <Loading />
        <Review planner=Signal::derive(planner) />
    }
}

#[component]
pub fn RotatePage() -> impl IntoView {
    let State { router, freshness, session, .. } = State::get();
    let planning = Work::get().planning;
    freshness.refresh();
    let ids = untrack(|| planning.to_rotate());
    let content = if ids.is_empty() {
        let message = tr!("Select clients in the list, then choose “Replace selected”.");
        view! { <Notice tone=Tone::Info title=tr!("No clients are selected") message /> }.into_any()
    } else {
        let planner: Planner =
            Arc::new(move |fleet| Plan::of_rotation(&ids, fleet, &session.user()));
        view! {
            <NoDestinations />
            <Review planner=Signal::stored(Some(planner)) />
        }
        .into_any()
    };
    let lead = tr!(
        "Each client gets a replacement with the same settings and a new ID and secret. The old \
         clients keep working. Later, filter the list by “Has a replacement”, and delete only the \
         clients whose applications have switched."
    );
    view! {
        <PageHeader
            title=tr!("Replace clients")
            lead
            back=(tr!("All clients"), router.list().href())
        />
        <ListTrouble />
        {content}
    }
}

#[component]
fn NoDestinations() -> impl IntoView {
    let message = tr!(
        "All Secrets will use the same namespace and name, which you enter when you download them. \
         If these clients came from a file, import it and replace them there, so that each keeps \
         the destination in its row."
    );
    view! {
        <Notice
            tone=Tone::Info
            title=tr!("Turbokeys does not know where these clients are used")
            message
        >
            <p>
                <a href=Route::Import.href()>{tr!("Import the file")}</a>
            </p>
        </Notice>
    }
}

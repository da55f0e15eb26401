//! `#/import` and `#/rotate`: a plan, shown before anything is sent.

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
use super::shared::list_gate::{ListTrouble, Loading};
use crate::browser::download;
use crate::model::navigation::Route;
use crate::model::plan::{Plan, report};
use crate::state::State;
use crate::state::work::Work;
use crate::ui::{Button, Icon, LinkButton, Look, Notice, PageHeader, Tone};

#[component]
pub fn ImportPage() -> impl IntoView {
    let State { router, clients, freshness, session, .. } = State::get();
    let planning = Work::get().planning;
    freshness.refresh();
    let is_loaded = Memo::new(move |_| clients.status().is_loaded);
    let planner = move || -> Option<Planner> {
        if !is_loaded.get() {
            return None;
        }
        let file = planning.contents()?.ok()?;
        Some(Arc::new(move |fleet| planning.plan(&file, fleet, session)))
    };
    let save_template = |()| _ = download::save("oauth-clients-template.csv", &report::template());
    let lead = tr!(
        "Compare a file of wanted clients with this instance. Nothing is uploaded, nothing is \
         created until you apply the plan, and applying never deletes."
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
        let message = tr!("Tick some in the list, then choose “Replace selected”.");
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
        "Each client gets a twin with the same settings, and a new ID and secret. The old ones \
         stay. Once their consumers have switched, the finding “Has a successor” gathers them for \
         deletion."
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
        "Every Secret gets the one namespace and name that you give at the download. If these \
         clients came from a file, replace them there, and each goes where its row says."
    );
    view! {
        <Notice tone=Tone::Info title=tr!("The list knows no destinations") message>
            <p>
                <a href=Route::Import.href()>{tr!("Import the file")}</a>
            </p>
        </Notice>
    }
}

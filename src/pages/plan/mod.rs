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
use self::sources::{CertificatesField, Sources};
use super::clients::list_gate::{ListTrouble, Loading};
use crate::browser::download;
use crate::model::navigation::Route;
use crate::model::plan::reason::Reason;
use crate::model::plan::{Plan, Step, report};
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
        Some(Arc::new(move |fleet| {
            planning.plan(fleet, state, |context| Plan::of_file(&file, context))
        }))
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
        <CertificateList has_file=true />
        <ListTrouble />
        <Loading />
        <Review planner=Signal::derive(planner) has_file=true />
    }
}

#[component]
pub fn RotatePage() -> impl IntoView {
    let state @ State { router, freshness, clients, .. } = State::get();
    let planning = Work::get().planning;
    freshness.refresh();
    let rotation = untrack(|| planning.rotation());
    let content = if rotation.is_empty() {
        let message = tr!("Select clients in the list, then choose “Replace selected”.");
        view! { <Notice tone=Tone::Info title=tr!("No clients are selected") message /> }.into_any()
    } else {
        let planner: Planner = Arc::new(move |fleet| {
            planning.plan(fleet, state, |context| Plan::of_rotation(&rotation, context))
        });
        let planner = Signal::stored(Some(planner));
        let plan = Memo::new(move |_| {
            planner.get().map(|planner| planner(&clients.fleet())).unwrap_or_default()
        });
        let any = move |is_wanted: fn(&Step) -> bool| {
            move || plan.read().steps.iter().any(|step| is_wanted(step))
        };
        view! {
            <Show when=any(lacks_cluster)>
                <NoDestinations />
            </Show>
            <Show when=any(is_sealed)>
                <div class="card">
                    <CertificatesField />
                </div>
                <CertificateList />
            </Show>
            <Review planner />
        }
        .into_any()
    };
    let lead = tr!(
        "Each replacement gets a new ID and secret. The old clients keep working, and their status in \
         the list shows the next step."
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

fn lacks_cluster(step: &Step) -> bool {
    let destination = step.planned.as_ref().map(|planned| &planned.destination);
    destination.is_some_and(|own| own.format.rollout_word().is_some() && own.cluster.is_none())
}

fn is_sealed(step: &Step) -> bool {
    step.destination.as_ref().is_some_and(|destination| destination.is_sealed())
        || step.reasons.iter().any(|reason| matches!(reason, Reason::Certificate(_)))
}

#[component]
fn NoDestinations() -> impl IntoView {
    let message = tr!(
        "The Secrets without a cluster will use the namespace and name that you enter when you download \
         them. To give each its own, load a probe report, or save a clients file to the inventory."
    );
    view! {
        <Notice
            tone=Tone::Info
            title=tr!("Turbokeys does not know where some of these clients are used")
            message
        >
            <p>
                <a href=Route::Probes.href()>{tr!("Load a probe report")}</a>
            </p>
        </Notice>
    }
}

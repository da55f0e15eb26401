//! `#/import` and `#/rotate`: a plan, shown before anything is sent.

mod review;
mod table;

use std::sync::Arc;

use leptos::prelude::*;

use self::review::{Planner, Review};
use super::shared::list_gate::{ListTrouble, Loading};
use crate::browser::download;
use crate::model::plan::file::Sheet;
use crate::model::plan::{Plan, report};
use crate::model::text::one_line;
use crate::state::State;
use crate::ui::{
    Button, FileField, Icon, Kind, LinkButton, Notes, Notice, PageHeader, TextField, Tone, live,
    text,
};

#[component]
pub fn ImportPage() -> impl IntoView {
    let State { planning, router, clients, freshness, .. } = State::get();
    freshness.refresh();
    let error = move |is_of_file: bool| {
        text(move || {
            let is_own = planning.file_name.read().is_empty() != is_of_file;
            planning.sheet.get().and_then(Result::err).filter(|_| is_own).unwrap_or_default()
        })
    };
    let file_hint = text(move || match planning.file_name.get() {
        name if name.is_empty() => {
            "CSV, TSV or JSON, or an export. You can also drop it on this page.".into()
        }
        name => format!("Read from {name}."),
    });
    let is_loaded = Memo::new(move |_| clients.status.read().is_loaded);
    let review = move || {
        let sheet = planning.sheet.get()?.ok().filter(|_| is_loaded.get())?;
        let remarks = remarks(&sheet);
        let planner: Planner = Arc::new(move |fleet, user| Plan::of_file(&sheet, fleet, user));
        Some(view! {
            {remarks}
            <Review planner />
        })
    };
    let save_template = |()| {
        download::save("oauth-clients-template.csv", &report::template());
    };
    view! {
        <PageHeader
            title="Import clients"
            lead="Compare a file of wanted clients with this instance. Nothing is uploaded, \
            nothing is created until you apply the plan, and applying never deletes."
            back=("All clients", router.list().href())
        >
            <LinkButton
                label="JSON Schema"
                href="clients.schema.json".into()
                look="ghost"
                attr:download=""
            />
            <Button label="Download template" icon=Icon::Download on_click=save_template />
        </PageHeader>
        <div class="card columns even sources">
            <FileField
                label="Clients file"
                on_file=move |file| planning.open(file)
                notes=Notes::default().hint(file_hint).error(error(true))
            />
            <TextField
                label="Or paste rows"
                kind=Kind::LongCode
                placeholder="name,purpose\nkubeturbo-prod-east,probe"
                value=planning.pasted
                on_input=move |text| planning.paste(text)
                notes=Notes::default()
                    .hint("With the header. Each row needs a name, and a role or a purpose.")
                    .error(error(false))
            />
        </div>
        <ListTrouble />
        <Loading />
        {live(review)}
    }
}

fn remarks(sheet: &Sheet) -> impl IntoView + use<> {
    let names = one_line(&sheet.unknown.join(", "), 500);
    let unknown = (!sheet.unknown.is_empty()).then(|| view! {
        <Notice
            tone=Tone::Warning
            title=format!("Unknown, and not used: {names}")
            message="The panel reads name, role, purpose, methods, lifetime, clientId, namespace and secretName."
        />
    });
    let legacy = sheet.is_legacy.then(|| {
        view! {
            <Notice
                tone=Tone::Info
                message="The file is not Unicode, so it was read as Windows-1252. If a name looks \
                wrong, save it as CSV in UTF-8."
            />
        }
    });
    view! {
        {unknown}
        {legacy}
    }
}

#[component]
pub fn RotatePage() -> impl IntoView {
    let State { planning, router, freshness, .. } = State::get();
    freshness.refresh();
    let ids = planning.to_rotate.get_untracked();
    let content = if ids.is_empty() {
        view! {
            <Notice
                tone=Tone::Info
                title="No clients are selected"
                message="Tick some in the list, then choose “Replace selected”."
            />
        }
        .into_any()
    } else {
        let planner: Planner = Arc::new(move |fleet, user| Plan::of_rotation(&ids, fleet, user));
        view! { <Review planner /> }.into_any()
    };
    view! {
        <PageHeader
            title="Replace clients"
            lead="Each client gets a twin with the same settings, and a new ID and secret. The old \
            ones stay. Once their consumers have switched, the finding “Has a successor” \
            gathers them for deletion."
            back=("All clients", router.list().href())
        />
        <ListTrouble />
        {content}
    }
}

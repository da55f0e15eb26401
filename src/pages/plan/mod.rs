//! `#/import` and `#/rotate`: pages that show a plan for review before any client is created.

mod certificates;
mod destination;
mod review;
mod row;
mod sources;

use self::review::Review;
use self::sources::Sources;
use super::clients::list_gate::{ListTrouble, Loading};
use crate::model::plan::report;
use crate::pages::prelude::*;

#[component]
pub fn ImportPage() -> impl IntoView {
    State::get().freshness.refresh();
    let save_template = |()| _ = download::save("oauth-clients-template.csv", report::template());
    let lead = tr!(
        "Compare a file of the clients you want with this instance. The file is not uploaded, and \
         nothing is created until you apply the plan. Applying never deletes a client."
    );
    view! {
        <PageHeader title=tr!("Import clients") lead back=back_to_list()>
            <LinkButton
                label=tr!("JSON Schema")
                href="clients.schema.json".into()
                look=Look::Ghost
                attr:download=""
            />
            <Button label=tr!("Download template") icon=Icon::Download on_click=save_template />
        </PageHeader>
        <Sources />
        <ListTrouble />
        <Loading />
        <Review planner=Work::get().planning.of_file has_file=true />
    }
}

#[component]
pub fn RotatePage() -> impl IntoView {
    let planner = Work::get().planning.of_rotation;
    State::get().freshness.refresh();
    let Some(count) = planner.rows.get_untracked().map(|file| file.rows.len()) else {
        let message = tr!(
            "Select clients in the list or on the Probes screen. A reload clears the selection."
        );
        return view! {
            <PageHeader title=tr!("Replace clients") back=back_to_list() />
            <Notice tone=Tone::Info title=tr!("No clients are selected") message />
        }
        .into_any();
    };
    let lead = tr!(
        "Each replacement gets a new ID and secret. The old clients keep working, and their status in \
         the list shows the next step."
    );
    view! {
        <PageHeader
            title=tr!("Replace {count} client" | "Replace {count} clients" % count)
            lead
            back=back_to_list()
        />
        <ListTrouble />
        <Review planner />
    }
    .into_any()
}

//! The dialog for deleting many clients: the confirmation and the progress.

use super::confirmation::Confirmation;
use super::replacements::{SecretGuard, deleted_replacements_notice, evidence_line};
use super::report::Report;
use super::{LATE_FAILURE, WaitingForList, instance_line, watch};
use crate::model::deletion::{Deletion, Job, Shown, StopReason};
use crate::model::text::confirms_count;
use crate::pages::clients::evidence::{Coverage, evidence};
use crate::pages::clients::short_list::{ClientList, Remarked};
use crate::pages::clients::target_hint::TargetHint;
use crate::pages::prelude::*;
use crate::pages::requests::progress::ProgressBar;
use crate::state::writes::delete_run::DeleteRun;

#[component]
pub fn DeleteMany(in_use: Arc<[Arc<Client>]>, run: StoredValue<DeleteRun>) -> impl IntoView {
    let dialog = Work::get().deletion;
    let count = run.read_value().read(|deletion| deletion.jobs().len());
    let title = match count {
        0 => tr!("No clients to delete").into(),
        _ => tr!("Delete {count} client" | "Delete {count} clients" % count),
    };
    let shown = watch(run, Deletion::shown);
    let content = move || {
        // The focused element disappears with the previous stage.
        focus::after_render(|| focus::restore(None));
        match shown.get() {
            Shown::Question if count == 0 => view! {
                <div class="dialog-body stack">{left_out(&in_use)}</div>
                <div class="dialog-footer">
                    <Button label=tr!("Close") on_click=move |()| dialog.close() />
                </div>
            }
            .into_any(),
            Shown::Question => untrack(|| question(&in_use, run)),
            Shown::Nothing => ().into_any(),
            Shown::Report => view! { <Report run /> }.into_any(),
            Shown::Progress => view! {
                <div class="dialog-body stack">
                    <ProgressBar label=tr!("Deleting") progress=watch(run, Deletion::progress) />
                    <WaitingForList run />
                </div>
                <div class="dialog-footer">
                    <Button
                        label=tr!("Stop")
                        on_click=move |()| run.read_value().stop(StopReason::Requested)
                    />
                </div>
            }
            .into_any(),
        }
    };
    // The report cannot be opened again, so a stray Escape must not close it.
    let on_dismiss = move |()| {
        if shown.get() != Shown::Report {
            dialog.close();
        }
    };
    view! {
        <Dialog title class="wide" on_dismiss>
            {instance_line()}
            {live(content)}
        </Dialog>
    }
}

fn left_out(in_use: &[Arc<Client>]) -> Option<impl IntoView + use<>> {
    let fleet = untrack(|| State::get().clients.fleet());
    let entries = in_use.iter().filter_map(|client| fleet.get(&client.id));
    let row = |entry: &Arc<Entry>| Remarked::new(&entry.client, evidence(entry, &[], &fleet, None));
    let rows: Vec<_> = entries.map(row).collect();
    let title = tr!("{count} client is left out, because it is in use"
        | "{count} clients are left out, because they are in use" % rows.len());
    let message = tr!(
        "If a probe has switched, scan its cluster again, or open the link that rollout.sh prints. You can also delete such a client by itself."
    );
    (!rows.is_empty()).then(|| {
        view! {
            <Notice tone=Tone::Info title message>
                <ClientList label=tr!("Clients that are left out") rows />
            </Notice>
        }
    })
}

fn question(in_use: &[Arc<Client>], run: StoredValue<DeleteRun>) -> AnyView {
    let jobs = run.read_value().read(|deletion| deletion.jobs().to_vec());
    let clients: Vec<_> = jobs.iter().map(|job| job.client.clone()).collect();
    let (guard, count) = (SecretGuard::new(run), jobs.len());
    let mut consequences = Vec::new();
    let probes = clients.iter().filter(|client| client.is_probe()).count();
    if probes > 0 {
        consequences
            .push(tr!("This list has {count} probe client."
                | "This list has {count} probe clients." % probes));
        consequences.push(LATE_FAILURE.to_string());
    }
    consequences.push(tr!("This cannot be undone.").into());
    let list = State::get().clients;
    let (fleet, coverage) = (list.fleet(), Coverage::of(&list.inventory().read()));
    let row = |job: &Job| Remarked::new(&job.client, evidence_line(job, &fleet, coverage));
    let rows = jobs.iter().map(row).collect();
    let (left_out, replacements) = (left_out(in_use), deleted_replacements_notice(&jobs));
    let title = tr!("Applications that use these clients will lose access to Turbonomic");
    let hint = tr!("Type {number} to confirm.", number = count);
    let button = tr!("Delete {count} client" | "Delete {count} clients" % count);
    let is_right = Callback::new(move |typed: String| confirms_count(&typed, count));
    view! {
        <Confirmation run guard field=tr!("Type the number of clients") hint is_right button>
            <Notice tone=Tone::Warning title message=sentences(consequences) />
            {left_out}
            {guard.view()}
            {replacements}
            <TargetHint clients tone=Tone::Info />
            <ClientList label=tr!("Clients to delete") rows />
        </Confirmation>
    }
    .into_any()
}

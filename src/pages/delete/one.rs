//! The dialog for deleting one client.

use super::replacements::{SecretGuard, evidence_line};
use super::report::explain_failure;
use super::{LATE_FAILURE, WaitingForList, instance_line, watch};
use crate::model::client::role::ADMINISTRATOR;
use crate::model::deletion::{Deletion, Shown, StopReason};
use crate::model::text::confirms;
use crate::pages::clients::evidence::Coverage;
use crate::pages::clients::facts::identity;
use crate::pages::clients::target_hint::TargetHint;
use crate::pages::prelude::*;
use crate::pages::requests::progress::Waiting;
use crate::state::writes::delete_run::DeleteRun;

#[component]
pub fn DeleteOne(
    client: Arc<Client>,
    run: StoredValue<DeleteRun>,
    #[prop(optional)] is_revoking: bool,
) -> impl IntoView {
    let downtime = is_revoking.then(|| {
        let title = tr!("The consumer will be down until it has the new secret");
        let message = tr!("Deleting the client is the only way to stop its tokens. The form for a new client with the same settings opens next.");
        let may_create = !client.roles().iter().any(|role| role == ADMINISTRATOR)
            || untrack(|| State::get().session.user()).may_create_administrators();
        let limit = tr!("You cannot create this client again, because only an ADMINISTRATOR may create an ADMINISTRATOR client. Ask one to do it, or choose a narrower role.");
        view! {
            <Notice tone=Tone::Warning title message />
            {(!may_create).then(|| view! { <Notice tone=Tone::Error message=limit /> })}
        }
    });
    let dialog = Work::get().deletion;
    let guard = SecretGuard::new(run);
    let typed = RwSignal::new(String::new());
    let title = tr!("Delete “{name}”?", name = client.short_label());
    let facts = identity(&client);
    let clients = State::get().clients;
    let job = untrack(|| run.read_value().read(|deletion| deletion.jobs().first().cloned()));
    let evidence = text_of(move || {
        Some(evidence_line(
            job.as_ref()?,
            &clients.fleet(),
            Coverage::of(&clients.inventory().read()),
        ))
    });
    let hint = view! { <TargetHint clients=vec![client.clone()] tone=Tone::Warning /> };
    let to_probe = client.is_probe().then(|| LATE_FAILURE.text());
    let consequences = sentences(to_probe.into_iter().chain([tr!("This cannot be undone.")]));
    let is_confirmed =
        Signal::derive(move || confirms(&typed.get(), client.label()) && guard.allows_deletion());
    let submit = move |()| {
        if is_confirmed.get() {
            guard.record_confirmation();
            run.read_value().start();
        }
    };
    let has_attempts = watch(run, Deletion::has_attempts);
    let is_in_progress = move || dialog.is_pending() && has_attempts.get();
    let cancel = move |()| {
        if is_in_progress() { run.read_value().stop(StopReason::Requested) } else { dialog.close() }
    };
    let error = text_of(move || {
        let run = run.read_value();
        let outcome = run.first_outcome().filter(|_| run.read(Deletion::shown) == Shown::Report)?;
        let reason = run.read(|deletion| deletion.stop_reason().map(ToString::to_string));
        Some(sentences([explain_failure(run.result(0), outcome)?].into_iter().chain(reason)))
    });
    view! {
        <Dialog title on_dismiss=move |()| dialog.close()>
            {instance_line()}
            <Form on_submit=submit>
                <div class="dialog-body stack">
                    <p>
                        <strong>
                            {tr!(
                                "Applications that use this client will lose access to Turbonomic, because its tokens stop working at once."
                            )}
                        </strong>
                        {sentence_gap()}
                        {consequences}
                    </p>
                    {downtime}
                    {guard.view()}
                    <p class="evidence" prop:textContent=evidence></p>
                    {hint}
                    {facts}
                </div>
                <div class="dialog-confirmation stack">
                    <TextField
                        label=tr!("Type the client name")
                        value=typed
                        on_input=move |name| typed.set(name)
                        notes=Notes::default()
                            .hint(tr!("“Delete client” is enabled when the name matches."))
                    />
                    <Waiting is_pending=move || dialog.is_pending() />
                    <WaitingForList run />
                    <ErrorNotice title=tr!("The client may not have been deleted") message=error />
                </div>
                <div class="dialog-footer">
                    <Button
                        label=move || if is_in_progress() { tr!("Stop") } else { tr!("Cancel") }
                        on_click=cancel
                    />
                    <Button
                        label=tr!("Delete client")
                        look=Look::Danger
                        is_disabled=move || !is_confirmed.get()
                        is_busy=move || dialog.is_pending()
                    />
                </div>
            </Form>
        </Dialog>
    }
}

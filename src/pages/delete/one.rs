//! The dialog for deleting one client.

use super::confirmation::Confirmation;
use super::replacements::{SecretGuard, evidence_line};
use super::{LATE_FAILURE, instance_line};
use crate::model::client::role::ADMINISTRATOR;
use crate::model::text::confirms;
use crate::pages::clients::evidence::Coverage;
use crate::pages::clients::facts::identity;
use crate::pages::clients::target_hint::TargetHint;
use crate::pages::prelude::*;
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

    let title = tr!("Delete “{name}”?", name = client.short_label());
    let facts = identity(&client);
    let clients = State::get().clients;
    let job = untrack(|| run.read_value().read(|deletion| deletion.jobs().first().cloned()));
    let evidence = text_of(move || {
        let coverage = Coverage::of(&clients.inventory().read());
        Some(evidence_line(job.as_ref()?, &clients.fleet(), coverage))
    });
    let targets = view! { <TargetHint clients=vec![client.clone()] tone=Tone::Warning /> };
    let to_probe = client.is_probe().then(|| LATE_FAILURE.text());
    let consequences = sentences(to_probe.into_iter().chain([tr!("This cannot be undone.")]));
    let warning = tr!(
        "Applications that use this client will lose access to Turbonomic, because its tokens stop working at once."
    );
    let (field, button) = (tr!("Type the client name"), tr!("Delete client").into());
    let hint = tr!("“Delete client” is enabled when the name matches.").into();
    let is_right = Callback::new(move |typed: String| confirms(&typed, client.label()));
    view! {
        <Dialog title on_dismiss=move |()| dialog.close()>
            {instance_line()}
            <Confirmation run guard field hint is_right button>
                <p>
                    <strong>{warning}</strong>
                    {sentence_gap()}
                    {consequences}
                </p>
                {downtime}
                {guard.view()}
                <p class="evidence" prop:textContent=evidence></p>
                {targets}
                {facts}
            </Confirmation>
        </Dialog>
    }
}

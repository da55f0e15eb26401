//! Notices about requests to create a client that are slow, failed or need attention.

use super::progress::ListButton;
use crate::model::inventory::RequestId;
use crate::model::ledger::{Outcome, Record};
use crate::model::run::MAX_IN_FLIGHT;
use crate::pages::clients::facts::{client_href, code};
use crate::pages::delete::buttons::delete_button;
use crate::pages::prelude::*;
use crate::pages::requests::progress::{SlowCreate, Waiting};
use crate::state::writes::creation::{Handover, Progress};

/// One outage can leave this many outcomes unknown. More notices than this would fill the screen.
const MAX_NOTICES: usize = MAX_IN_FLIGHT;

/// With `new_secret`, only the requests for a client of its name are shown.
#[component]
pub fn CreateNotices(#[prop(optional)] new_secret: Option<Arc<Handover>>) -> impl IntoView {
    let network = State::get().network;
    let Work { creation, writes, .. } = Work::get();
    let problems = Memo::new(move |_| writes.records(|records| records.problems()));
    let notices = move || {
        let mut first = problems.get();
        first.retain(|(_, record)| {
            new_secret.as_ref().is_none_or(|new| new.planned.client.name == record.name)
        });
        let rest = first.split_off(first.len().min(MAX_NOTICES));
        let notices = first.into_iter().map(|(id, record)| match &new_secret {
            Some(new) if new.record != id => earlier_attempt(record).into_any(),
            _ => view! { <ProblemNotice id record /> }.into_any(),
        });
        (notices.collect_view(), further_notice(rest))
    };

    let is_waiting = move || creation.progress() == Progress::Waiting;
    let is_held_up = move || is_waiting() && network.obstacle().is_some();
    view! {
        <Waiting is_pending=is_waiting />
        <Show when=is_held_up>
            <div class="actions">
                <Button
                    label=tr!("Do not create the client")
                    size=Size::Small
                    on_click=move |()| creation.withdraw()
                />
            </div>
        </Show>
        <SlowCreate sender=creation.sender />
        {live(notices)}
    }
}

/// The usual notice would read as if the secret on screen were the lost one.
fn earlier_attempt(record: Record) -> Option<impl IntoView> {
    let title = tr!("An earlier attempt left another client with this name");
    let message = tr!("The secret shown here is good. The secret of the other client is lost.");
    record.has_found_clients().then(|| {
        view! {
            <Notice tone=Tone::Warning title message>
                <FoundClients record />
            </Notice>
        }
    })
}

/// The listed clients with these IDs. The memo keeps the caller's view from being rebuilt when
/// other clients change.
fn listed(ids: Vec<String>) -> Memo<Vec<Arc<Client>>> {
    let clients = State::get().clients;
    Memo::new(move |_| clients.get_all(&ids))
}

/// One notice for the requests beyond `MAX_NOTICES`, with one button to delete all their clients
/// whose secret is lost.
fn further_notice(rest: Vec<(RequestId, Record)>) -> Option<impl IntoView> {
    if rest.is_empty() {
        return None;
    }
    let writes = Work::get().writes;
    let title = tr!("{count} more request needs your attention"
        | "{count} more requests need your attention" % rest.len());
    let (ids, records): (Vec<_>, Vec<_>) = rest.into_iter().unzip();
    let headlines =
        records.iter().map(|record| view! { <li>{headline(record)}</li> }).collect_view();
    let lost = listed(records.into_iter().flat_map(|record| record.lost_ids).collect());
    Some(view! {
        <Notice tone=Tone::Error title>
            <ul class="client-list" aria-label=tr!("Further requests") tabindex="0">
                {headlines}
            </ul>
            <div class="actions">
                {live(move || delete_button(lost.get()))}
                <Button label=tr!("Dismiss") on_click=move |()| writes.dismiss(&ids) />
            </div>
        </Notice>
    })
}

fn headline(record: &Record) -> String {
    let name = short_name(&record.name);
    match record.outcome {
        _ if name.is_empty() => tr!("A request to create a client had no response").into(),
        Outcome::Created if record.lost_ids.is_empty() => tr!("“{name}” was created", name),
        Outcome::Created => tr!("“{name}” was created twice", name),
        Outcome::SecretLost => tr!("“{name}” was created, but its secret is lost", name),
        Outcome::Refused => tr!("“{name}” was not created", name),
        Outcome::NotListed => tr!("“{name}” was probably not created", name),
        Outcome::Pending | Outcome::Unknown => {
            tr!("“{name}” may or may not have been created", name)
        }
    }
}

/// What the user should do next, if anything.
pub fn advice(record: &Record) -> Option<&'static str> {
    Some(match record.outcome {
        Outcome::Created if !record.lost_ids.is_empty() => tr!(
            "The browser probably sent the request twice, because the list has a second client \
             with these settings. Delete the second client, unless someone else has just created \
             it."
        ),
        Outcome::SecretLost if !record.lost_ids.is_empty() => {
            tr!("Turbonomic sends a secret only once. Delete this client, then create it again.")
        }
        _ if record.is_not_listed() && record.may_retry => {
            tr!("The client is still not in the list, so you can try again.")
        }
        _ if record.is_not_listed() => {
            tr!("A slow server may still create the client. Choose “Check again” before you retry.")
        }
        Outcome::Unknown => {
            tr!("Before you retry, check the list for a new client with this name.")
        }
        _ => return None,
    })
}

#[component]
fn ProblemNotice(id: RequestId, record: Record) -> impl IntoView {
    let writes = Work::get().writes;
    let title = headline(&record);
    let message = writes.error(id).map(|error| error.to_string()).unwrap_or_default();
    let advice = advice(&record);
    let is_open = record.is_not_listed() || record.outcome == Outcome::Unknown;
    view! {
        <div class="create-problem" tabindex="-1">
            <Notice tone=Tone::Error title message>
                <p>{advice}</p>
                <FoundClients record />
                <div class="actions">
                    {is_open.then(|| view! { <CheckAgain records=vec![id] /> })}
                    <Button label=tr!("Dismiss") on_click=move |()| writes.dismiss(&[id]) />
                </div>
            </Notice>
        </div>
    }
}

#[component]
pub fn CheckAgain(#[prop(into)] records: Signal<Vec<RequestId>>) -> impl IntoView {
    let writes = Work::get().writes;
    let action = move || async move { writes.check_again(&records.get_untracked()).await };
    view! { <ListButton label=tr!("Check again") action /> }
}

/// The clients in the list that this request may have created, and whose secrets never arrived.
#[component]
pub fn FoundClients(record: Record) -> impl IntoView {
    let lost = listed(record.lost_ids);
    let uncertain = listed(record.uncertain_ids);
    live(move || {
        (
            lost.get().into_iter().map(lost_line).collect_view(),
            uncertain.get().into_iter().map(uncertain_line).collect_view(),
        )
    })
}

fn lost_line(client: Arc<Client>) -> impl IntoView {
    let facts = (code(&client.id), time(client.created_at));
    view! { <div class="actions">{facts} {delete_button(vec![client])}</div> }
}

fn uncertain_line(client: Arc<Client>) -> impl IntoView {
    let sentence = tr!(
        "The list has a new client with this name, but someone else may have created it: {id}",
        id = SLOT
    );
    let link = view! { <a href=client_href(&client)>{code(&client.id)}</a> };
    view! { <p>{sentence_around(sentence, link)}</p> }
}

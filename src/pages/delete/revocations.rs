//! The revocations that are unfinished: the client may still work, or its consumer has no new one.

use crate::pages::prelude::*;

#[component]
pub fn Revocations() -> impl IntoView {
    let State { clients, router, .. } = State::get();
    let all = Memo::new(move |_| clients.inventory().read().revocations().clone());
    let notice = move |(id, href): (String, String)| {
        let form = Route::parse(&href);
        let Route::Recreate { draft, .. } = &form else { return None };
        let (name, fleet, list) = (short_name(&draft.name), clients.fleet(), clients.status());
        let is_gone = list.is_whole() && fleet.get(&id).is_none();
        let (title, message) = if is_gone {
            let is_replaced = fleet.entries().iter().any(|new| new.facts.replaces == id);
            if is_replaced || router.screen() == form {
                return None;
            }
            (
                tr!("“{name}” was revoked, and has no replacement", name),
                tr!("Its consumer is down until it has a new ID and secret."),
            )
        } else if list.is_current() && fleet.get(&id).is_some() {
            (
                tr!("“{name}” was not revoked, and its tokens still work", name),
                tr!("Choose “Revoke and replace” again on the client's page."),
            )
        } else if list.is_loaded || list.error.is_some() {
            let advice = tr!(
                "No list has confirmed that the client is gone. If it is still listed, choose \
                 “Revoke and replace” again."
            );
            (tr!("Assume that the tokens of “{name}” still work", name), advice)
        } else {
            return None;
        };
        let on_click =
            move |()| clients.edit_inventory(|inventory| inventory.set_revocation(&id, None));
        let create =
            is_gone.then(|| view! { <LinkButton label=tr!("Create a replacement") href /> });
        Some(view! {
            <Notice tone=Tone::Error title message>
                <div class="actions">{create} <Button label=tr!("Dismiss") on_click /></div>
            </Notice>
        })
    };
    live(move || all.get().into_iter().map(notice).collect_view())
}

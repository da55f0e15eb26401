//! The button with which a notice offers to delete clients that have no saved secret.

use crate::pages::prelude::*;

/// None if there are no clients.
pub fn delete_button(clients: Vec<Arc<Client>>) -> Option<AnyView> {
    let deletion = Work::get().deletion;
    let label = match clients.len() {
        0 => return None,
        1 => tr!("Delete this client").into(),
        count => tr!("Delete these {number} clients", number = number(count)),
    };
    let on_click = move |()| match clients.as_slice() {
        [only] => deletion.ask_about(only),
        all => deletion.ask_about_many(all),
    };
    Some(view! { <Button label look=Look::Danger size=Size::Small on_click /> }.into_any())
}

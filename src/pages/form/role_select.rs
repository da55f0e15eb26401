use crate::model::client::role::{self, ADMINISTRATOR};
use crate::pages::prelude::*;

const OTHER: &str = "other";

/// Offers the known roles grouped by privilege, then the instance's other roles, and a text field
/// for any role that is not listed.
#[component]
pub fn RoleSelect(
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<String>,
    #[prop(into)] error: Signal<String>,
    #[prop(optional)] notes: Notes,
    #[prop(optional, into)] lacks_administrator: Signal<bool>,
) -> impl IntoView {
    let session = State::get().session;
    session.read_roles();
    let is_offered = move |name: &String| role::is_known(name) || session.roles().contains(name);
    // Remember what was typed, so that the field stays open when a longer name starts with a known
    // role such as "PARKER".
    let typed = kept_signal(None::<String>);
    let is_other =
        Memo::new(move |_| !is_offered(&value.get()) || typed.get() == Some(value.get()));
    let lacks_administrator = Memo::new(move |_| lacks_administrator.get());
    let options = move || options(&session.roles(), lacks_administrator.get());
    let choose = move |name: String| {
        typed.set(None);
        on_change.run(if name == OTHER { String::new() } else { name });
    };
    let type_name = move |name: String| {
        typed.set(Some(name.clone()));
        on_change.run(name);
    };
    view! {
        <Select
            label=tr!("Role")
            options
            value=move || if is_other.get() { OTHER.into() } else { value.get() }
            on_change=choose
            notes=notes
                .error(text(move || if is_other.get() { String::new() } else { error.get() }))
        />
        <Show when=move || is_other.get()>
            <TextField
                label=tr!("Other role")
                kind=Kind::Code
                value
                on_input=type_name
                notes=Notes::default()
                    .hint(tr!("For a role that was added in a newer version of Turbonomic."))
                    .error(error)
            />
        </Show>
    }
}

fn options(of_instance: &[String], lacks_administrator: bool) -> Vec<SelectOption> {
    let known = role::KNOWN.iter().map(|known| SelectOption {
        group: known.reach.label(),
        is_disabled: known.name == ADMINISTRATOR && lacks_administrator,
        ..SelectOption::new(known.name, known.name)
    });
    let further = of_instance.iter().filter(|name| !role::is_known(name)).map(|name| {
        SelectOption { group: tr!("Also on this instance"), ..SelectOption::new(name, name) }
    });
    known.chain(further).chain([SelectOption::new(OTHER, tr!("Another role…"))]).collect()
}

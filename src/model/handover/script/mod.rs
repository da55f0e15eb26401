//! People's own scripts. A snippet that runs gets a token, then calls the API with it. It follows
//! no redirect, which would take the credentials along, and a failure ends it with the reason.

pub mod curl;
pub mod powershell;
pub mod python;
pub mod settings;

use super::{Consumer, Format, Snippet};
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::client::role::{self, AUTOMATOR, OBSERVER, Reach};

static FORMATS: [&Format; 5] =
    [&curl::CURL, &powershell::POWERSHELL, &python::PYTHON, &settings::ENV, &settings::JSON];

pub static READ_ONLY: Consumer = Consumer {
    label: "Read-only script",
    summary: "Reports and monitoring.",
    names: &["read-only", "script", "report"],
    preset: (OBSERVER, Method::Basic, DEFAULT_SECONDS),
    role_objection: |role| {
        let can_change = role::reach(role).is_some_and(|reach| reach != Reach::Reads);
        can_change
            .then(|| format!("{role} can make changes. OBSERVER is enough for a read-only script."))
    },
    method_objection: None,
    lifetime_objection: |_| None,
    formats: &FORMATS,
};

pub static AUTOMATION: Consumer = Consumer {
    label: "Automation that executes actions",
    summary: "Pipelines and runbooks.",
    names: &["automation"],
    preset: (AUTOMATOR, Method::Basic, DEFAULT_SECONDS),
    role_objection: |role| {
        let executes =
            role == AUTOMATOR || matches!(role::reach(role), None | Some(Reach::Administers));
        (!executes).then(|| {
            format!("{role} cannot execute actions. AUTOMATOR is the least role that can.")
        })
    },
    method_objection: None,
    lifetime_objection: |_| None,
    formats: &FORMATS,
};

/// The values that every script starts with, as literals of its language.
struct Values {
    title: String,
    id: String,
    scope: String,
    token_url: String,
    api_url: String,
}

fn values(snippet: &Snippet, quote: fn(&str) -> String) -> Values {
    Values {
        title: snippet.title(),
        id: quote(&snippet.client.id),
        scope: quote(&role::scope(&snippet.role())),
        token_url: quote(&snippet.token_url()),
        api_url: quote(&snippet.instance.url_of(&snippet.instance.example_path())),
    }
}

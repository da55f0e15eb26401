//! Formats for users' own scripts. Each runnable snippet gets a token, then calls the API with it.
//! A snippet never follows a redirect, because that would send the credentials to the new address.
//! If a request fails, the snippet stops and prints the reason. It takes the ID from the environment
//! too, because a rotation changes it, and says which one it is using.

pub mod curl;
mod powershell;
mod python;
pub mod settings;

use super::{Purpose, Snippet};
use crate::model::client::Method;
use crate::model::client::lifetime::DEFAULT_SECONDS;
use crate::model::client::role::{self, AUTOMATOR, OBSERVER, Reach};

pub static READ_ONLY: Purpose = Purpose {
    key: "read-only",
    other_names: &["script", "report"],
    label: message!("Read-only script"),
    summary: message!(
        "For reports, monitoring and pipelines that only read. OBSERVER reads dashboards. To read all data, choose ADVISOR."
    ),
    role: OBSERVER,
    methods: &Method::ALL,
    lifetime_seconds: DEFAULT_SECONDS,
    accepts_role: |role| matches!(role::reach(role), None | Some(Reach::Reads)),
    why_not_role: |role| {
        tr!("{role} can make changes. OBSERVER is enough for a read-only script.", role)
    },
    why_only_this_method: None,
    objection_to_lifetime: |_| None,
    formats: &[
        &curl::CURL,
        &powershell::POWERSHELL,
        &python::PYTHON,
        &settings::ENV,
        &settings::JSON,
    ],
};

pub static AUTOMATION: Purpose = Purpose {
    key: "automation",
    other_names: &[],
    label: message!("Automation that executes actions"),
    summary: message!(
        "Only for scripts that change your environment, such as by resizing or moving workloads."
    ),
    role: AUTOMATOR,
    accepts_role: |role| {
        role == AUTOMATOR || matches!(role::reach(role), None | Some(Reach::Administers))
    },
    why_not_role: |role| {
        tr!("{role} cannot execute actions. AUTOMATOR is the narrowest role that can.", role)
    },
    ..READ_ONLY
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

/// The command that runs a script, with its `.env` if the user has been offered that.
fn with_env(snippet: &Snippet, stem: &str, command: String) -> String {
    if snippet.secret.is_some() { format!("(set -a; . ./{stem}.env; {command})") } else { command }
}

//! The .env and JSON formats: files of settings for a script to read.

use crate::i18n::Message;
use crate::model::client::role;
use crate::model::handover::snippet::{ID_VARIABLE, SECRET_VARIABLE};
use crate::model::handover::{Format, Instruction, Snippet, quote};

const ONLY_FOR_A_SHELL: Message = message!(
    "Load this file only with a shell. These values cannot be quoted in a way that python-dotenv \
     and Node also read correctly, so use the JSON format for those."
);

pub static ENV: Format = Format {
    key: ".env",
    other_names: &["dotenv"],
    file_ending: ".env",
    is_code: false,
    file_prefix: "",
    purpose: None,
    options: &[],
    render: env,
    objection: |snippet| (!is_portable(snippet)).then_some(ONLY_FOR_A_SHELL),
    next_steps: |_, stem| {
        let in_ci = message!("For GitHub Actions, run this in the repository instead.");
        vec![load_env(stem), Instruction::new(in_ci, format!("gh secret set -f {stem}.env"))]
    },
};

pub static JSON: Format = Format {
    key: "JSON",
    other_names: &[],
    file_ending: ".json",
    render: json,
    objection: |_| None,
    next_steps: |_, _| {
        let advice =
            message!("Put this file in your secret store, or where only your program can read it.");
        vec![Instruction { advice, command: None }]
    },
    ..ENV
};

pub fn load_env(stem: &str) -> Instruction {
    let advice = message!("Load the .env file before your program starts, and keep it out of Git.");
    Instruction::new(advice, format!("set -a; . ./{stem}.env; set +a"))
}

/// Calls `line` for each setting, with its environment variable, its JSON key and its quoted value.
fn settings(
    snippet: &Snippet,
    quote: fn(&str) -> String,
    line: fn(&str, &str, &str) -> String,
) -> Vec<String> {
    let instance = snippet.instance;
    let role = snippet.role();
    let method = snippet.client.preferred_method().wire_name();
    vec![
        line("TURBO_HOSTNAME", "hostname", &quote(instance.host())),
        line(ID_VARIABLE, "clientId", &quote(&snippet.client.id)),
        line(SECRET_VARIABLE, "clientSecret", &snippet.secret_as(quote)),
        line("TURBO_ROLE", "role", &quote(&role)),
        line("TURBO_SCOPE", "scope", &quote(&role::scope(&role))),
        line("TURBO_AUTH_METHOD", "authMethod", &quote(method)),
        line("TURBO_TOKEN_URL", "tokenUrl", &quote(&snippet.token_url())),
        line("TURBO_API_URL", "apiUrl", &quote(&instance.url_of(&instance.api_base))),
    ]
}

fn is_portable(snippet: &Snippet) -> bool {
    let secret = snippet.secret.map_or("", |secret| secret.expose());
    [&snippet.client.id, secret].into_iter().all(|value| quote::portable_env(value).is_some())
}

fn env(snippet: &Snippet) -> String {
    let lines = settings(snippet, quote::env, |variable, _, value| format!("{variable}={value}"));
    let caveat = if is_portable(snippet) {
        String::new()
    } else {
        format!("# {}\n", ONLY_FOR_A_SHELL.english())
    };
    format!("# {}\n{caveat}{}\n", snippet.title(), lines.join("\n"))
}

fn json(snippet: &Snippet) -> String {
    let lines = settings(snippet, quote::double, |_, key, value| format!("  \"{key}\": {value}"));
    format!(
        "{{\n  \"clientName\": {},\n{}\n}}\n",
        quote::double(&snippet.client.name),
        lines.join(",\n")
    )
}

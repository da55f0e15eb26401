//! A snippet to paste into bash or zsh. It avoids `#` and `!`, because an interactive zsh does not
//! treat `#` as a comment, and expands `!` from the history. It runs in a subshell, so the secret
//! does not stay in a variable and a failure does not close the user's shell. Credentials reach
//! curl through a pipe, so other users cannot see them with `ps`.

use super::{Values, values, with_env};
use crate::model::client::Method;
use crate::model::handover::snippet::{ID_VARIABLE, SECRET_VARIABLE};
use crate::model::handover::{Format, FormatOption, Instruction, Snippet, quote};

pub static CURL: Format = Format {
    key: "curl",
    other_names: &["bash", "shell", "sh"],
    file_ending: ".sh",
    is_code: true,
    file_prefix: "#!/usr/bin/env bash\n",
    purpose: None,
    options: &[FormatOption::CertificateCheck],
    render,
    objection: |_| None,
    next_steps: |snippet, stem| {
        let advice = message!(
            "Paste the snippet into bash or zsh, and then the secret when it asks. Or run the downloaded \
             file. You need curl 7.76 or later."
        );
        vec![Instruction::new(advice, with_env(snippet, stem, format!("bash {stem}.sh")))]
    },
};

/// OAuth form-encodes the ID and the secret before they go in a Basic header.
const ENCODE: &str = r#"encode() { case $1 in *[^A-Za-z0-9._~-]*) printf %s "$1" | od -An -v -tx1 | tr -d ' \n' | sed 's/../%&/g' ;; *) printf %s "$1" ;; esac; }
"#;

fn render(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::shell);
    let insecure = if snippet.destination.skips_certificate_check { " --insecure" } else { "" };
    // With these options a redirect is an error, and is never followed.
    let curl = format!("curl -sS --fail-with-body --location --max-redirs 0{insecure}");
    // `piped` is what printf writes to curl.
    let (helper, piped, arguments) = match snippet.client.preferred_method() {
        Method::Basic => (
            ENCODE,
            r#"'user = "%s:%s"' "$(encode "$client_id")" "$(encode "$client_secret")""#,
            "--config -",
        ),
        Method::Post => (
            "",
            r#"%s "$client_secret""#,
            r#"--data-urlencode "client_id=$client_id" --data-urlencode client_secret@-"#,
        ),
    };
    format!(
        r#"( : {title}
client_id=${{{ID_VARIABLE}:-{id}}} client_secret=${{{SECRET_VARIABLE}:-}}
printf 'Using the client %s\n' "$client_id" >&2
[ -n "$client_secret" ] || {{ printf '{SECRET_VARIABLE}: ' >&2; read -rs client_secret </dev/tty || exit; echo >&2; }}
{helper}response=$(printf {piped} |
  {curl} {token_url} \
    {arguments} --data grant_type=client_credentials --data-urlencode scope={scope})
token=$(printf %s "$response" | sed -n 's/.*"access_token" *: *"\([^"]*\)".*/\1/p')
[ -n "$token" ] || {{ printf 'The response contains no token: %s\n' "$response" >&2; exit 1; }}

printf 'Authorization: Bearer %s' "$token" |
  {curl} {api_url} --header @-
)
"#
    )
}

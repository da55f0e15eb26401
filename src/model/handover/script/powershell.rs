//! One script block, so that a failure also stops the lines that were pasted after it.

use super::{Values, values};
use crate::model::client::Method;
use crate::model::handover::snippet::SECRET_VARIABLE;
use crate::model::handover::{Format, NextStep, Setting, Snippet, quote};

pub static POWERSHELL: Format = Format {
    key: "PowerShell",
    label: message!("PowerShell"),
    file_ending: ".ps1",
    // Windows PowerShell reads a file with no byte-order mark in the local code page.
    file_prefix: "\u{feff}",
    purpose: None,
    settings: &[Setting::CertificateCheck],
    render,
    objection: |_| None,
    next_step: |snippet, file| {
        let program = if snippet.options.skips_certificate_check { "pwsh" } else { "powershell" };
        NextStep {
            advice: message!(
                "Paste it into PowerShell. Windows blocks a downloaded script, so unblock the \
                 download before you run it."
            ),
            command: Some(format!(
                "Unblock-File .\\{file}\n{program} -ExecutionPolicy RemoteSigned -File .\\{file}"
            )),
        }
    },
};

fn render(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::powershell);
    let secret = snippet.secret_as(quote::powershell).unwrap_or_else(|| {
        format!("$env:{SECRET_VARIABLE}\n  if (-not $clientSecret) {{ throw 'Set {SECRET_VARIABLE} to the client secret.' }}")
    });
    let skips_check = snippet.options.skips_certificate_check;
    let needs = if skips_check { "#Requires -Version 6\n" } else { "" };
    let flags = if skips_check { " -SkipCertificateCheck" } else { "" };
    let credentials = match snippet.client.preferred_method() {
        Method::Basic => {
            "$pair = [Uri]::EscapeDataString($clientId) + ':' + [Uri]::EscapeDataString($clientSecret)
  $headers = @{ Authorization = 'Basic ' + [Convert]::ToBase64String([Text.Encoding]::ASCII.GetBytes($pair)) }"
        }
        Method::Post => "$body.client_id = $clientId\n  $body.client_secret = $clientSecret\n  $headers = @{}",
    };
    format!(
        r#"{needs}# {title}
& {{
  $clientId = {id}
  $clientSecret = {secret}
  function Send-Request($Uri, $Request) {{
    try {{
      Invoke-RestMethod -Uri $Uri @Request -MaximumRedirection 0 -ErrorAction Stop{flags}
    }} catch {{
      throw "$Uri failed (a redirect is never followed): $($_.Exception.Message) $($_.ErrorDetails.Message)"
    }}
  }}
  $body = @{{ grant_type = 'client_credentials'; scope = {scope} }}
  {credentials}
  $reply = Send-Request {token_url} @{{ Method = 'Post'; Headers = $headers; Body = $body }}
  if (-not $reply.access_token) {{ throw "The reply holds no token: $reply" }}
  Send-Request {api_url} @{{ Headers = @{{ Authorization = 'Bearer ' + $reply.access_token }} }}
}}
"#
    )
}

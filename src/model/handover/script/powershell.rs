//! The PowerShell snippet. It is one script block, so that when it is pasted, a failure stops the
//! remaining lines from running.

use super::{Values, values};
use crate::model::client::Method;
use crate::model::handover::snippet::{ID_VARIABLE, SECRET_VARIABLE};
use crate::model::handover::{Format, Instruction, Snippet, quote};

pub static POWERSHELL: Format = Format {
    key: "PowerShell",
    other_names: &["pwsh", "ps1"],
    file_ending: ".ps1",
    // Windows PowerShell reads a file with no byte-order mark in the local code page.
    file_prefix: "\u{feff}",
    render,
    next_steps,
    ..super::curl::CURL
};

fn next_steps(snippet: &Snippet, stem: &str) -> Vec<Instruction> {
    let advice = message!(
        "Paste the snippet into PowerShell, and then the secret when it asks. Or run the downloaded file \
         there. On Windows, use Unblock-File on it first."
    );
    let load = format!(
        r#"switch -Regex -File {stem}.env {{ '^(\w+)=([''"]?)(.*)\2$' {{ Set-Item "env:$($Matches[1])" $Matches[3] }} }}; "#
    );
    // PowerShell has no subshell, and the next script must not inherit these credentials.
    let command = match snippet.secret {
        Some(_) => format!("try {{ {load}./{stem}.ps1 }} finally {{ Remove-Item env:TURBO_* }}"),
        None => format!("./{stem}.ps1"),
    };
    vec![Instruction::new(advice, command)]
}

fn render(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::powershell);
    let skips_check = snippet.destination.skips_certificate_check;
    let needs = if skips_check { "#Requires -Version 6\n" } else { "" };
    let flags = if skips_check { " -SkipCertificateCheck" } else { "" };
    let pair = "[Uri]::EscapeDataString($clientId) + ':' + [Uri]::EscapeDataString($clientSecret)";
    let (fields, headers) = match snippet.client.preferred_method() {
        Method::Basic => (
            "",
            format!(
                "Authorization = 'Basic ' + [Convert]::ToBase64String([Text.Encoding]::ASCII.GetBytes({pair}))"
            ),
        ),
        Method::Post => ("; client_id = $clientId; client_secret = $clientSecret", String::new()),
    };
    format!(
        r#"{needs}# {title}
& {{
  $clientId = if ($env:{ID_VARIABLE}) {{ $env:{ID_VARIABLE} }} else {{ {id} }}
  [Console]::Error.WriteLine("Using the client $clientId")
  $clientSecret = $env:{SECRET_VARIABLE}
  if (-not $clientSecret) {{
    if ([Console]::IsInputRedirected) {{ throw 'Set {SECRET_VARIABLE} to the client secret.' }}
    $clientSecret = [Net.NetworkCredential]::new('', (Read-Host {SECRET_VARIABLE} -AsSecureString)).Password
  }}
  # Throws an error if the request fails. Redirects are not followed, because they could leak the credentials.
  function Send-Request($Uri, $Request) {{
    $Request.Headers.Accept = 'application/json'
    try {{
      $response = Invoke-WebRequest -Uri $Uri @Request -UseBasicParsing -MaximumRedirection 0 -ErrorAction Stop{flags}
      [Text.Encoding]::UTF8.GetString($response.RawContentStream.ToArray())
    }} catch {{
      $answer = $_.Exception.Response
      if (-not $answer) {{ throw "$Uri failed: $($_.Exception.GetBaseException().Message)" }}
      $status = [int]$answer.StatusCode
      if ($status -lt 400) {{ throw "$Uri responded with a redirect, which was not followed: $status $($answer.Headers.Location)" }}
      throw "$Uri returned $status $("$($_.ErrorDetails)".Trim())"
    }}
  }}
  # 1. Get a token.
  $body = @{{ grant_type = 'client_credentials'; scope = {scope}{fields} }}
  $headers = @{{ {headers} }}
  $response = Send-Request {token_url} @{{ Method = 'Post'; Headers = $headers; Body = $body }}
  $token = try {{ (ConvertFrom-Json $response).access_token }} catch {{ $null }}
  if (-not $token) {{ throw "The response contains no token: $response" }}
  # 2. Call the API.
  Send-Request {api_url} @{{ Headers = @{{ Authorization = 'Bearer ' + $token }} }}
}}
"#
    )
}

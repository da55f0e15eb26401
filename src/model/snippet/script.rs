//! Snippets that run: each gets a token, then calls the API with it.

use super::{SECRET_VARIABLE, Snippet, quote};
use crate::model::client::Method;
use crate::model::client::role;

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

const BASH_FORM_ENCODE: &str = r#"
# OAuth form-encodes the ID and the secret before they go in a Basic header.
form_encode() {
  local LC_ALL=C text=$1 i char
  for ((i = 0; i < ${#text}; i++)); do
    char=${text:$i:1}
    case $char in
      [A-Za-z0-9._~-]) printf %s "$char" ;;
      *) printf %%%02X "$(($(printf %d "'$char") & 255))" ;;
    esac
  done
}
"#;

/// Credentials reach curl through a pipe, where other users' `ps` cannot see them. There is no
/// `set -e`, which would close the terminal that the snippet is pasted into.
pub fn curl(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::shell);
    let secret = snippet
        .secret_as(quote::shell)
        .unwrap_or_else(|| format!("${{{SECRET_VARIABLE}:?set it to the client secret}}"));
    let flags = if snippet.skip_certificate_check { "--insecure " } else { "" };
    let (helper, piped, credentials) = match snippet.client.preferred_method() {
        Method::Basic => (
            BASH_FORM_ENCODE,
            r#"'user = "%s:%s"' "$(form_encode "$client_id")" "$(form_encode "$client_secret")""#,
            "--config -",
        ),
        Method::Post => (
            "",
            r#"%s "$client_secret""#,
            r#"--data-urlencode "client_id=$client_id" --data-urlencode client_secret@-"#,
        ),
    };
    format!(
        r#"#!/usr/bin/env bash
# {title}
client_id={id}
client_secret={secret}
scope={scope}
{helper}
reply=$(printf {piped} |
  curl --fail --silent --show-error {flags}{token_url} \
    {credentials} \
    --data grant_type=client_credentials --data-urlencode "scope=$scope") &&
  token=$(printf %s "$reply" | sed -n 's/.*"access_token" *: *"\([^"]*\)".*/\1/p') &&
  printf 'Authorization: Bearer %s' "$token" |
  curl --fail --silent --show-error {flags}--header @- \
    {api_url}
"#
    )
}

pub fn powershell(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::powershell);
    let secret = snippet.secret_as(quote::powershell).unwrap_or_else(|| {
        format!("$env:{SECRET_VARIABLE}\nif (-not $clientSecret) {{ throw 'Set {SECRET_VARIABLE} to the client secret.' }}")
    });
    let (needs, flags) = if snippet.skip_certificate_check {
        ("#Requires -Version 6\n", " -SkipCertificateCheck")
    } else {
        ("", "")
    };
    let credentials = match snippet.client.preferred_method() {
        Method::Basic => {
            "$pair = [Uri]::EscapeDataString($clientId) + ':' + [Uri]::EscapeDataString($clientSecret)
$headers = @{ Authorization = 'Basic ' + [Convert]::ToBase64String([Text.Encoding]::ASCII.GetBytes($pair)) }"
        }
        Method::Post => "$body.client_id = $clientId\n$body.client_secret = $clientSecret\n$headers = @{}",
    };
    format!(
        r#"{needs}# {title}
$clientId = {id}
$clientSecret = {secret}

$body = @{{ grant_type = 'client_credentials'; scope = {scope} }}
{credentials}
$reply = Invoke-RestMethod -Method Post -Uri {token_url} -Headers $headers -Body $body -ErrorAction Stop{flags}

$bearer = @{{ Authorization = 'Bearer ' + $reply.access_token }}
Invoke-RestMethod -Uri {api_url} -Headers $bearer -ErrorAction Stop{flags}
"#
    )
}

/// The standard library only. The name stands below line two, where Python would read
/// "coding: x" in it as the file's encoding.
pub fn python(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::double);
    let (import_os, secret) = match snippet.secret_as(quote::double) {
        Some(secret) => ("", secret),
        None => ("import os\n", format!("os.environ[\"{SECRET_VARIABLE}\"]")),
    };
    let unverified = if snippet.skip_certificate_check {
        "tls.check_hostname = False\ntls.verify_mode = ssl.CERT_NONE\n"
    } else {
        ""
    };
    let (import_base64, credentials) = match snippet.client.preferred_method() {
        Method::Basic => (
            "import base64\n",
            r#"pair = ":".join(urllib.parse.quote(part, safe="") for part in (CLIENT_ID, CLIENT_SECRET))
headers = {"Authorization": "Basic " + base64.b64encode(pair.encode()).decode()}"#,
        ),
        Method::Post => {
            ("", "form.update(client_id=CLIENT_ID, client_secret=CLIENT_SECRET)\nheaders = {}")
        }
    };
    format!(
        r#"#!/usr/bin/env python3
{import_base64}import json
{import_os}import ssl
import urllib.parse
import urllib.request

# {title}
CLIENT_ID = {id}
CLIENT_SECRET = {secret}
TOKEN_URL = {token_url}
API_URL = {api_url}

tls = ssl.create_default_context()
{unverified}
form = {{"grant_type": "client_credentials", "scope": {scope}}}
{credentials}
request = urllib.request.Request(TOKEN_URL, urllib.parse.urlencode(form).encode(), headers)
with urllib.request.urlopen(request, context=tls, timeout=30) as reply:
    token = json.load(reply)["access_token"]

request = urllib.request.Request(API_URL, headers={{"Authorization": "Bearer " + token}})
with urllib.request.urlopen(request, context=tls, timeout=30) as reply:
    print(reply.read().decode())
"#
    )
}

//! The Python snippet, which uses only the standard library. The client's name must come after line
//! 2: on the first two lines, Python would read "coding: x" in a name as the file's encoding.

use super::{Values, values, with_env};
use crate::model::client::Method;
use crate::model::handover::snippet::{ID_VARIABLE, SECRET_VARIABLE};
use crate::model::handover::{Format, Instruction, Snippet, quote};

pub static PYTHON: Format = Format {
    key: "Python",
    other_names: &["py"],
    file_ending: ".py",
    file_prefix: "",
    render,
    next_steps: |snippet, stem| {
        let advice = message!(
            "Run the file with Python 3. No extra packages are needed. To trust a private CA, set \
             SSL_CERT_FILE to the path of its certificate."
        );
        vec![Instruction::new(advice, with_env(snippet, stem, format!("python3 {stem}.py")))]
    },
    ..super::curl::CURL
};

const VERIFIED: &str =
    "# Python 3.13's strict mode rejects a CA made with a plain `openssl req -x509`.
# Without strict mode, the certificate chain and host name are still checked.
tls.verify_flags &= ~ssl.VERIFY_X509_STRICT";
const UNVERIFIED: &str = "tls.check_hostname = False\ntls.verify_mode = ssl.CERT_NONE";

const IN_HEADER: &str = r#"pair = ":".join(urllib.parse.quote(part, safe="") for part in (CLIENT_ID, CLIENT_SECRET))
headers = {"Authorization": "Basic " + base64.b64encode(pair.encode()).decode()}"#;
const IN_BODY: &str = "form.update(client_id=CLIENT_ID, client_secret=CLIENT_SECRET)\nheaders = {}";

fn render(snippet: &Snippet) -> String {
    let Values { title, id, scope, token_url, api_url } = values(snippet, quote::double);
    let checks = if snippet.destination.skips_certificate_check { UNVERIFIED } else { VERIFIED };
    let uses_header = snippet.client.preferred_method() == Method::Basic;
    let import_base64 = if uses_header { "import base64\n" } else { "" };
    let credentials = if uses_header { IN_HEADER } else { IN_BODY };
    format!(
        r#"#!/usr/bin/env python3
{import_base64}import getpass
import json
import os
import ssl
import sys
import urllib.error
import urllib.parse
import urllib.request

# {title}
CLIENT_ID = os.environ.get("{ID_VARIABLE}") or {id}
print("Using the client", CLIENT_ID, file=sys.stderr)
CLIENT_SECRET = os.environ.get("{SECRET_VARIABLE}") or (
    getpass.getpass("{SECRET_VARIABLE}: ") if sys.stdin.isatty() else sys.exit("Set {SECRET_VARIABLE} to the client secret.")
)
TOKEN_URL = {token_url}
API_URL = {api_url}

tls = ssl.create_default_context()
{checks}


class NoRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_):
        return None  # Following a redirect could leak the credentials.


def send(url, headers, data=None):
    opener = urllib.request.build_opener(NoRedirects, urllib.request.HTTPSHandler(context=tls))
    try:
        with opener.open(urllib.request.Request(url, data, headers), timeout=30) as response:
            return response.read().decode(errors="replace")
    except urllib.error.HTTPError as error:
        if error.code < 400:
            sys.exit(f"{{url}} responded with a redirect, which was not followed: {{error.code}} {{error.headers['Location']}}")
        sys.exit(f"{{url}} returned {{error.code}} {{error.read().decode(errors='replace')}}")
    except OSError as error:
        sys.exit(f"{{url}} could not be reached: {{error}}")


# 1. Get a token.
form = {{"grant_type": "client_credentials", "scope": {scope}}}
{credentials}
response = send(TOKEN_URL, headers, urllib.parse.urlencode(form).encode())
try:
    token = json.loads(response)["access_token"]
except (ValueError, KeyError, TypeError):
    sys.exit(f"The response contains no token: {{response}}")

# 2. Call the API.
print(send(API_URL, {{"Authorization": "Bearer " + token}}))
"#
    )
}

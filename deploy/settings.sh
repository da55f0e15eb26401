# shellcheck shell=sh
# Reads the settings of docs/hosting.md from the environment, and exports the template's values.
# Each setting is limited to safe characters, so that it cannot inject nginx configuration.

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

trim() { printf '%s\n' "$1" | tr '\r\n\t' '   ' | sed 's/^ *//; s/ *$//'; }
lower() { trim "$1" | tr '[:upper:]' '[:lower:]'; }
matches() { printf '%s\n' "$1" | LC_ALL=C grep -Eq "^($2)\$"; }

host_pattern='[a-z0-9_][a-z0-9._-]*'

check_port() {
  matches "$2" '[1-9][0-9]{0,4}' && [ "$2" -le 65535 ] && return
  fail "$1 needs a port from 1 to 65535. Got: $2"
}

# read_path NAME TYPED DEFAULT: prints the path with a leading slash and no trailing slash.
read_path() {
  path=$(trim "$2")
  path=$(printf '/%s\n' "${path:-$3}" | sed 's|//*|/|g; s|/$||')
  matches "$path" '(/[A-Za-z0-9_-][A-Za-z0-9._-]*)*' ||
    fail "$1 must be a path of letters, digits, dots, hyphens and underscores, such as $3. Got: $2"
  printf %s "$path"
}

# read_origin NAME TYPED: prints only the scheme, host and port, as people often paste a full URL.
read_origin() {
  url=$(lower "$2")
  case $url in
    "") return ;;
    *@*) fail "$1 must not contain a username or password. You will sign in on the Turbokeys page." ;;
    *://*) ;;
    *) url=https://$url ;;
  esac
  url=$(printf '%s\n' "$url" | sed 's|^\([^/]*//[^/?#]*\).*|\1|')
  matches "$url" "https?://($host_pattern|\[[0-9a-f:]+\])(:[0-9]+)?" ||
    fail "$1 must be an address such as https://turbonomic.example.com. Got: $2"
  if matches "$url" '.*:[0-9]+'; then check_port "$1" "${url##*:}"; fi
  printf %s "$url"
}

system_ca_file() {
  for file in /etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt /etc/ssl/ca-bundle.pem /etc/ssl/cert.pem; do
    [ -r "$file" ] && printf %s "$file" && return
  done
  fail "this system has no list of trusted certificates. Set TURBONOMIC_CA_FILE (--ca-file) to a PEM file."
}

read_trust() {
  case $(lower "${TURBONOMIC_SKIP_VERIFY:-}") in
    "" | no | false | off | 0) ;;
    yes | true | on | 1)
      printf '%s\n' >&2 \
        "WARNING: THE CERTIFICATE OF $TURBONOMIC_URL IS NOT VERIFIED." \
        "WARNING: Anyone on the network path can read passwords and secrets. Prefer TURBONOMIC_CA_FILE (--ca-file)."
      return
      ;;
    *) fail "TURBONOMIC_SKIP_VERIFY must be yes or no. Got: $TURBONOMIC_SKIP_VERIFY" ;;
  esac
  CA_FILE=${TURBONOMIC_CA_FILE:-$(system_ca_file)}
  [ -r "$CA_FILE" ] || fail "TURBONOMIC_CA_FILE (--ca-file) names a file that cannot be read: $CA_FILE"
  grep -qs -e '-----BEGIN .*CERTIFICATE' "$CA_FILE" ||
    fail "$CA_FILE contains no PEM certificate. To convert a DER certificate, run: openssl x509 -inform der -in FILE -out ca.pem"
}

# Forwards the session cookie and TURBONOMIC_COOKIES, renaming each so that only this proxy uses it.
# Browsers share cookies between ports, so each is also limited to a path that no other server has.
read_cookies() {
  tag=$(printf %s "$LISTEN $TURBONOMIC_URL" | cksum | cut -d ' ' -f 1)
  SESSION_PREFIX=/turbokeys-$tag
  names=$(trim "${TURBONOMIC_COOKIES:-}" | tr , ' ')
  matches "$names" '[A-Za-z0-9_ ]*' ||
    fail "TURBONOMIC_COOKIES (--cookies) must be names of letters, digits and underscores. Got: $names"
  count=0
  for name in JSESSIONID $names; do
    count=$((count + 1))
    own=turbokeys_${tag}_$count
    # Omit the Secure attribute: Safari drops Secure cookies over HTTP, even on loopback.
    COOKIE_MAPS="$COOKIE_MAPS
    map \$upstream_cookie_$name \$set_$count { \"~.\" \"$own=\$upstream_cookie_$name; Path=$SESSION_PREFIX/; HttpOnly; SameSite=Strict\"; }
    map \$cookie_$own \$sent_$count { \"~.\" \"$name=\$cookie_$own; \"; }"
    COOKIES_SET="$COOKIES_SET add_header Set-Cookie \$set_$count always;"
    COOKIES_SENT="$COOKIES_SENT\$sent_$count"
  done
}

read_upstream() {
  authority=${TURBONOMIC_URL#*://}
  host=$(printf '%s\n' "$authority" | sed 's/:[0-9]*$//')
  TLS_NAME=$(lower "${TURBONOMIC_TLS_NAME:-}")
  matches "$TLS_NAME" "($host_pattern)?" ||
    fail "TURBONOMIC_TLS_NAME (--tls-name) must be only a host name, such as turbonomic.example.com. Got: $TLS_NAME"
  TLS_NAME=${TLS_NAME:-$host}
  UPSTREAM_HOST=$TLS_NAME${authority#"$host"}

  if [ "$IS_LOOPBACK" ]; then read_cookies; fi
  # The API is at both /api/v3 and /vmturbo/rest, and a gateway adds its prefix to both.
  prefix=$(printf '%s\n' "$API_BASE" | sed 's|/api/v3$||; s|/vmturbo/rest$||')
  FORWARDED_PATTERN=$(printf '%s\n' "^($SESSION_PREFIX$API_BASE/|$API_BASE/|$prefix/api/v3/|$prefix/vmturbo/rest/|$TOKEN_PATH\$)" | sed 's/\./[.]/g')

  case $TURBONOMIC_URL in
    https://*) read_trust ;;
    *) matches "$host" 'localhost|127(\.[0-9]+){3}|\[::1\]' ||
      fail "unencrypted HTTP would expose passwords and secrets. Use https://$authority" ;;
  esac
}

read_settings() {
  LISTEN=$(trim "${LISTEN:-8080}")
  matches "$LISTEN" '(([0-9.]+|\[[0-9a-f:]+\]):)?[^:]*' || fail "LISTEN must be PORT or ADDRESS:PORT. Got: $LISTEN"
  check_port "LISTEN (--port)" "${LISTEN##*:}"
  case $LISTEN in 127.0.0.1:*) IS_LOOPBACK=yes ;; *) IS_LOOPBACK= ;; esac

  PANEL_STEM=$(read_path "PANEL_PATH (--panel-path)" "${PANEL_PATH:-}" /oauth-clients/)
  PANEL_PATH=$PANEL_STEM/
  API_BASE=$(read_path "API_BASE (--api-base)" "${API_BASE:-}" /api/v3)
  TOKEN_PATH=$(read_path "TOKEN_PATH (--token-path)" "${TOKEN_PATH:-}" /oauth2/token)
  if [ -z "$API_BASE" ] || [ -z "$TOKEN_PATH" ]; then fail "API_BASE and TOKEN_PATH must not be just /."; fi
  if matches "$PANEL_PATH" "(/(api|app|assets|doc|healthz|oauth2|reports|swagger|vmturbo|ws)|$API_BASE)/.*"; then
    fail "PANEL_PATH (--panel-path) $PANEL_PATH is taken by Turbonomic or the health check. Use another, such as /oauth-clients/."
  fi

  TURBONOMIC_URL=$(read_origin "Turbonomic's URL" "${TURBONOMIC_URL:-}")
  INSTANCE_URL=$(read_origin INSTANCE_URL "${INSTANCE_URL:-$TURBONOMIC_URL}")
  CA_FILE='' SESSION_PREFIX='' COOKIE_MAPS='' COOKIES_SET='' COOKIES_SENT=''
  if [ "$TURBONOMIC_URL" ]; then read_upstream; fi
  export LISTEN IS_LOOPBACK PANEL_STEM PANEL_PATH API_BASE TOKEN_PATH INSTANCE_URL
  export TURBONOMIC_URL TLS_NAME UPSTREAM_HOST FORWARDED_PATTERN CA_FILE SESSION_PREFIX COOKIE_MAPS COOKIES_SET COOKIES_SENT
}

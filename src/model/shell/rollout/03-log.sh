
# ---- Whether a probe has connected ----

# A probe retries every 30 seconds, so this covers a failure that its second attempt overcomes.
LOG_WAIT_SECONDS=60

# Reads a probe's log from standard input. Prints "connected", "unknown", or a word of `explain_failure`.
# The latest attempt to connect decides. A log can contain the secret, so no line of it is printed.
judge_log() {
  awk '
    function begin_attempt(token) { has_token = token; is_attempt = 1; had_handshake = 0; split("", tried) }
    function end_attempt(verdict) { result = verdict; is_attempt = 0 }
    BEGIN { result = "unknown" }
    /Failed to generate correct TAP config/ { end_attempt("misconfigured"); next }
    /Failed to get oauth2 token/ {
      if (/is not available|failed to unmarshall/) end_attempt("service-down")
      else end_attempt(/authentication failed/ ? "refused" : "unreachable")
      next
    }
    /Failed to get jwt token/ { end_attempt("not-exchanged"); next }
    /(^|[^a-z-])secure websocket/ { begin_attempt(1); result = "unknown" }
    # One attempt tries each of several addresses once.
    match($0, /Trying websocket connection/) {
      address = substr($0, RSTART)
      if (!is_attempt || address in tried) begin_attempt(0)
      tried[address]
      result = has_token ? "unknown" : "tokenless"
    }
    /Cannot connect to/ && is_attempt && has_token {
      if (/bad handshake/) had_handshake = 1
      result = had_handshake ? "websocket-refused" : "unreachable"
    }
    /registration succeeded|Secure credentials is provided/ && is_attempt { end_attempt(has_token ? "connected" : "tokenless") }
    /Registration with server failed/ && result != "tokenless" { end_attempt("rejected") }
    /error during receive/ && (result == "connected" || result == "unknown") { end_attempt("lost") }
    END { print result }'
}

explain_failure() {
  case $1 in
    refused) echo 'the instance refused the credentials. Check that the new client exists on the instance that the probe points at, and that it allows "Request body"' ;;
    unreachable) echo "the probe cannot reach the instance. Check its turboServer address, its proxy and the network" ;;
    service-down) echo "the token service is not available. Check the pods of Turbonomic, and any proxy in front of it" ;;
    not-exchanged) echo "the instance issued a token, but did not exchange it for a connection. Test the client in Turbokeys, and check the pods of Turbonomic" ;;
    tokenless) echo "the probe went on without a token. Check that the new client has the role PROBE_ADMIN, and that OAuth 2.0 is turned on" ;;
    websocket-refused) echo "the probe got a token, but its websocket was refused. Check that each proxy allows websockets, and check the pods of Turbonomic" ;;
    rejected) echo "the instance rejected the probe's registration. Check that the probe's version suits the instance" ;;
    lost) echo "the connection was lost, and the probe has not connected again. Check the network, and that no other probe has the same client" ;;
    misconfigured) echo "the probe could not read its configuration. Check that its Secret has no empty clientsecret or password" ;;
  esac
}

# Sets $connection to connected, failed, silent or unreadable, with a $reason for all but the first,
# and $is_refused. If several containers mount the Secret, the worst result counts.
read_logs() {
  local log result logs=${probe_logs:-$other_logs}
  connection=connected reason='' is_refused=''
  [[ $logs ]] || connection=unreadable reason="no container is known to read the keys clientid and clientsecret of this Secret"
  for log in $logs; do
    if ! result=$(
      set -o pipefail
      $cli --context="$context" --request-timeout=60s logs "${log%/*}" --container="${log#*/}" \
        --namespace="$namespace" --tail=-1 --follow=false 2>"$work/$job.error" | judge_log
    ); then
      connection=unreadable reason="the log could not be read: $(cause_in "$work/$job.error")"
    elif [[ $result == unknown ]]; then
      connection=silent reason="the log shows no attempt that this script recognises"
    elif [[ $result != connected ]]; then
      connection=failed reason=$(explain_failure "$result")
      [[ $result != refused ]] || is_refused=yes
      return 0
    fi
    [[ $result == connected ]] || doubtful_log=$log
  done
}

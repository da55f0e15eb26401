
# ---- Whether a probe has connected ----

# Reads a probe's log from standard input. Prints "connected", "unknown", or "failed" and the cause.
# The latest attempt to connect decides. A log can contain the secret, so no line of it is printed.
judge_log() {
  awk '
    function begin_attempt(token) { has_token = token; is_attempt = 1; split("", tried) }
    function end_attempt(verdict) { result = verdict; is_attempt = 0 }
    BEGIN {
      result = "unknown"
      tokenless = "failed the probe went on without a token. Check that the new client has the role PROBE_ADMIN, and that OAuth 2.0 is turned on"
      unreachable = "failed the probe cannot reach the instance. Check its turboServer address, its proxy and the network"
    }
    /Failed to get oauth2 token/ {
      if (!/authentication failed/) end_attempt(unreachable)
      else end_attempt("failed the instance refused the credentials. Check that the new client exists on the instance that the probe points at, and that it allows \"Request body\"")
      next
    }
    /Failed to get jwt token/ {
      end_attempt("failed the instance issued a token, but did not exchange it for a connection. Test the client in Turbokeys, and check the pods of Turbonomic")
      next
    }
    /(^|[^a-z-])secure websocket/ { begin_attempt(1); result = "unknown" }
    # One attempt tries each of several addresses once.
    match($0, /Trying websocket connection/) {
      address = substr($0, RSTART)
      if (!is_attempt || address in tried) begin_attempt(0)
      tried[address]
      result = has_token ? "unknown" : tokenless
    }
    /Cannot connect to/ && is_attempt && has_token { result = unreachable }
    /registration succeeded/ && is_attempt { end_attempt(has_token ? "connected" : tokenless) }
    END { print result }'
}

# Sets $connection to connected, failed, silent or unreadable, with a $reason for all but the first.
# If several containers mount the Secret, the worst result counts.
read_logs() {
  local log result logs=${probe_logs:-$other_logs}
  connection=connected reason=''
  [[ $logs ]] || connection=unreadable reason="no container is known to read the keys clientid and clientsecret of this Secret"
  for log in $logs; do
    if ! result=$(
      set -o pipefail
      $cli --context="$context" --request-timeout=60s logs "${log%/*}" --container="${log#*/}" \
        --namespace="$namespace" --tail=-1 --follow=false 2>"$work/$job.error" | judge_log
    ); then
      connection=unreadable reason="the log could not be read: $(cause_in "$work/$job.error")"
    elif [[ $result == failed* ]]; then
      connection=failed reason=${result#failed }
      return
    elif [[ $result == unknown ]]; then
      connection=silent reason="the log shows no attempt that this script recognises"
    fi
    [[ $result == connected ]] || doubtful_log=$log
  done
}


# ---- Talking to clusters ----

# In other locales, macOS can treat different names as equal. Git Bash must not rewrite arguments.
export LC_ALL=C MSYS_NO_PATHCONV=1

stop() {
  printf '%s\n' "$1" >&2
  exit "${2:-1}"
}

usage() { sed -n '2,/^$/s/^# \{0,1\}//p' <"$0"; }

# Every function that fails leaves its reason in $reason.
fail() {
  reason=$1
  return 1
}

has_line() { [[ $'\n'$1$'\n' == *$'\n'"$2"$'\n'* ]]; }

has_word() { [[ " $1 " == *" $2 "* ]]; }

lower_case() { printf %s "$1" | tr '[:upper:]' '[:lower:]'; }

# Sets $cli, $contexts and $work, and checks the options that every command has.
start() {
  [[ $timeout =~ ^[1-9][0-9]{0,5}$ ]] || stop "--timeout needs a number of seconds, such as 60." 2
  [[ $parallel =~ ^[1-9][0-9]{0,2}$ ]] || stop "--parallel needs a number from 1 to 999." 2
  cli=kubectl
  command -v kubectl >/dev/null || cli=oc
  command -v $cli >/dev/null || stop "This script needs the program kubectl or oc, and neither is installed."
  contexts=$($cli config get-contexts --output=name) || exit
  work=$(mktemp -d) || exit
  job=main hidden_values=() reached_contexts='' old_contexts='' failed_contexts=''
  trap 'rm -rf "$work"' EXIT
  trap interrupt HUP INT TERM
}

interrupt() {
  local group
  for group in $(jobs -p); do kill -- "-$group" 2>/dev/null; done
  stop "The script was interrupted. $if_interrupted" 130
}

# in_background NAME COMMAND...: waits for a free place first. The job gets its own process group, so
# that an interruption also stops the programs that it has started.
in_background() {
  while (($(jobs -pr | wc -l) >= parallel)); do sleep 0.1; done
  set -m
  job=$1
  "${@:2}" </dev/null &
  set +m
}

# Prints the line of an error that gives its cause. An error can quote an object, so this removes
# any JSON, the password in any address, and each of $hidden_values.
cause_in() {
  local line value
  line=$(awk '
    /^([EWI][0-9][0-9][0-9][0-9] |Warning:|WARNING:|level=WARN|[ \t]*$)/ { next }
    /^([Ee]rror|The connection|Unable to)/ { cause = $0; exit }
    !cause { cause = $0 }
    END { print cause }' "$1")
  for value in ${hidden_values[@]+"${hidden_values[@]}"}; do line=${line//"$value"/[hidden]}; done
  [[ $line != *"executing template"* ]] || line="the response could not be read"
  sed 's/{.*}/{...}/; s/map\[.*\]/[...]/; s|://[^/ ]*@|://|g' <<<"$line"
}

# Runs a command, and leaves its output in $output. A template that fails prints the whole object,
# with its secrets, so the output of a failure is dropped.
capture() {
  # A job must not go on after the script has been killed.
  kill -0 $$ 2>/dev/null || exit
  output=$("$@" 2>"$work/$job.error") && return
  output=
  fail "$1 failed: $(cause_in "$work/$job.error")"
}

kube() { capture "$cli" --context="$context" --request-timeout="$((timeout < 20 ? timeout : 20))s" "$@"; }

ask_version() {
  $cli --context="$context" --request-timeout="$((timeout < 10 ? timeout : 10))s" get --raw /version 2>&1 >"$work/version" |
    tee "$work/version.error" >&2
  [[ -s $work/version ]]
}

has_sign_in_plugin() {
  kube config view --minify --output=jsonpath='{.users[0].user.exec.command}{.users[0].user.auth-provider.name}' && [[ $output ]]
}

# Sign-in plugins need the terminal, and fail if several run at once. So each context is contacted
# once in the foreground. A context that does not respond gets no further request.
sign_in() {
  local error=$work/version.error
  ! has_line "$reached_contexts" "$context" || return 0
  if [[ $failed_contexts == *$'\n'"$context"$'\t'* ]]; then
    reason=${failed_contexts#*$'\n'"$context"$'\t'}
    fail "${reason%%$'\n'*}"
    return
  fi
  if ask_version || grep -qE '^Error from server|must be logged in' "$error"; then
    reason=
  elif grep -qE 'getting credentials|refresh token|auth provider' "$error"; then
    reason="signing in failed: $(cause_in "$error")"
  # The user may have spent the request's time on signing in.
  elif has_sign_in_plugin && ask_version; then
    reason=
  else
    reason="$cli failed: $(cause_in "$error")"
  fi
  [[ -z $reason ]] || { failed_contexts+=$'\n'$context$'\t'$reason && return 1; }
  reached_contexts+=$context$'\n'
  [[ ! $(<"$work/version") =~ \"minor\":\ *\"([0-9]+) ]] || ((BASH_REMATCH[1] >= 25)) || old_contexts+=$context$'\n'
}

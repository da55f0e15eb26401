
# ---- Working on all clients ----

# Each client is worked on in a subshell, which leaves these variables in a file.
ROW_VARIABLES='context namespace secret secret_uid marks sealed_marks source_problem held_id has_new_id has_other_credentials
  release revision last_revision earlier_revision has_failed_upgrade
  deployments wanted_pods has_restarted pods_before other_workloads old_others probe_logs other_logs log_deadline doubtful_log
  state connection is_refused reason changes notes ending'

save_row() {
  local name
  for name in $ROW_VARIABLES; do printf '%s=%q\n' "$name" "${!name-}"; done >"$work/$row"
}

load_row() {
  format=${formats[row]} file=$folder/${files[row]}
  # shellcheck disable=SC1090 # save_row wrote this file.
  source "$work/$row"
}

run_step() {
  notes=
  hide_secret_of_file
  "$1"
  save_row
  [[ $1 == inspect ]] || printf '.' >&2
}

# for_each_row STATE STEP: runs the step for each client that is in that state.
for_each_row() {
  for row in "${!ids[@]}"; do
    load_row
    [[ $state != "$1" ]] || in_background "$row" run_step "$2"
  done
  wait
}

# Prints the context of a cluster, or nothing. The current context is never a fallback for a cluster.
context_of() {
  local mapping wanted=${1:-$default_context} matches
  for mapping in ${mappings[@]+"${mappings[@]}"}; do
    [[ -z $1 || $(lower_case "$mapping") != "$(lower_case "$1")="* ]] || wanted=${mapping:${#1}+1}
  done
  [[ $wanted && $wanted != *$'\n'* ]] || return 0
  has_line "$contexts" "$wanted" && printf %s "$wanted" && return
  matches=$(grep -Fxi -e "$wanted" <<<"$contexts")
  [[ $matches == *$'\n'* ]] || printf %s "$matches"
}

begin_rows() {
  for row in "${!ids[@]}"; do
    context=$(context_of "${clusters[row]}") namespace=${namespaces[row]} secret=${secrets[row]} state=failed
    if [[ -z $context ]]; then
      reason="$cli has no context for this cluster, so add one or use $([[ ${clusters[row]} ]] && echo --map || echo --context)"
    elif sign_in; then
      state=new reason=''
    fi
    save_row
  done
}

# Two clients with one Secret would overwrite each other, even through two contexts.
refuse_shared_secrets() {
  local places=() shared
  for row in "${!ids[@]}"; do
    load_row
    places[row]=${secret_uid:-$context $namespace/$secret}
  done
  shared=$(printf '%s\n' "${places[@]}" | sort | uniq -d)
  for row in "${!ids[@]}"; do
    load_row
    if [[ $state == pending ]] && has_line "$shared" "${places[row]}"; then
      state=failed notes='' reason="another client has the same Secret, so give each row its own cluster, namespace or secretName"
      save_row
    fi
  done
}

describe_row() { printf '%s %s/%s (%s)' "${clusters[row]:-${context:--}}" "${namespace:-?}" "${secret:-?}" "${names[row]}"; }

# Fails if there is nothing to change.
show_changes() {
  local has_changes=
  for row in "${!ids[@]}"; do
    load_row
    case $state in
      pending) has_changes=yes && printf '  %s: in the context %s, %s\n%s' "$(describe_row)" "$context" "$changes" "$notes" ;;
      failed) printf '  %s: skip, because %s\n' "$(describe_row)" "$reason" ;;
    esac
  done >"$work/changes"
  [[ $has_changes ]] && echo "This will:" && cat "$work/changes"
}

confirm() {
  local answer
  [[ -z $is_confirmed ]] || return 0
  [[ -t 0 ]] || stop "Nothing was changed, because there is no terminal to ask on. Add --yes to go ahead."
  read -r -p "Continue? [y/N] " answer
  [[ $answer == [yY] || $answer == [yY][eE][sS] ]] || stop "Nothing was changed."
}

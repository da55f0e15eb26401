
# ---- Finding the probes ----

# Prints a line for each deployment: UID NAMESPACE NAME, and then the words of "probes".
DEPLOYMENTS_TEMPLATE=$PROBES_TEMPLATE'{{range .items}}{{.metadata.uid}} {{.metadata.namespace}} {{.metadata.name -}}
{{template "probes" .spec.template.spec}}
{{end}}'

# report STATUS PROBLEM: prints a row of the probe report, without the scan's time and count, and with
# a tab after each cell.
report() {
  local cell
  for cell in "$context" "$namespace" "$deployment" "$kind" "$secret" "$held_id" "$owner" \
    "$address" "$target" "$1" "${2-}" "${probe_notes# }" "$previous_id"; do
    printf '%s\t' "${cell//[[:cntrl:]]/ }"
  done
  echo
}

# Prints the row of a context or namespace.
report_place() { deployment='' kind='' secret='' held_id='' owner='' address='' target='' probe_notes='' previous_id='' report "$@"; }

# Prints "UID:CONTAINER CONTEXT_NUMBER NAMESPACE DEPLOYMENT SECRET:CONFIGMAPS" for each probe in $output.
probes_in_output() {
  awk -v context="$1" '{
    for (word = 4; word <= NF; word++) { split($word, part, ":"); print $1 ":" part[2], context, $2, $3, part[3] ":" part[4] }
  }' <<<"$output"
}

# list_probes CONTEXT_NUMBER: prints the probes in $namespace, or in every namespace if that is empty.
# Leaves a row for whatever it could not list.
list_probes() {
  local scope=$namespace problems=$work/$1.problems
  local namespace=$scope
  if [[ -z $scope ]]; then
    if kube get deployments --all-namespaces --output=go-template="$DEPLOYMENTS_TEMPLATE"; then
      probes_in_output "$1"
      return
    fi
    [[ $reason == *[Ff]orbidden* ]] || { report_place "not checked" "$reason" >"$problems" && return; }
    kube get projects.project.openshift.io --output=jsonpath='{.items[*].metadata.name}' ||
      kube config view --minify --output=jsonpath='{.contexts[0].context.namespace}'
    scope=${output:-default}
    report_place "not checked" "this user may not list the deployments of all namespaces, so only these were searched: $scope" >"$problems"
  fi
  for namespace in $scope; do
    if kube get deployments --namespace="$namespace" --output=go-template="$DEPLOYMENTS_TEMPLATE"; then
      probes_in_output "$1"
    else
      report_place "not checked" "$reason" >>"$problems"
    fi
  done
}

# Fails if the probe's client cannot be told. The Secret takes priority over the configuration.
read_probe() {
  local config_problem=''
  held_id='' owner='' probe_notes='' previous_id=''
  read_config "$configs" || config_problem=$reason
  [[ $kind ]] || { [[ $container == turbodif ]] && kind=Prometurbo || kind=Kubeturbo; }
  [[ $secret ]] || fail "the probe's credentials do not come from one Secret with the usual keys" || return
  ! uses_secure_client || probe_notes+=" secure-client"
  if [[ $secret == - ]]; then
    secret='' probe_notes+=" no-volume"
  else
    read_object secret || return
    find_owner
    # rollout.sh keeps this until the probe has connected, so the probe may still run with it.
    [[ ! $marks =~ id:previous-clientid=([A-Za-z0-9._~-]+)(%0[AD])*( |$) ]] || previous_id=${BASH_REMATCH[1]}
    ! has_mark "filled:password " || probe_notes+=" password-in-secret"
  fi
  held_id=${held_id:-$configured_id}
  if [[ $held_id == *[[:space:]]* ]]; then
    held_id=
    fail "the key clientid holds something other than one ID"
  else
    reason=$config_problem
    [[ $held_id || -z $config_problem ]]
  fi
}

# describe_probe KEY: prints the probe's row, from the first context that can read it.
describe_probe() {
  local key number sources configs first_failure='' container=${1#*:}
  while read -r key number namespace deployment sources; do
    [[ $key == "$1" ]] || continue
    context=${wanted[number]} secret=${sources%%:*} configs=${sources#*:}
    ! has_line "$known_probes" "$context $namespace $deployment $secret" || return 0
    if read_probe; then
      if [[ $held_id ]]; then report client "$reason"; else report "no client"; fi
      return
    fi
    first_failure=${first_failure:-$(report "not checked" "$reason")}
  done <"$work/probes"
  printf '%s\n' "$first_failure"
}

into() { "${@:2}" >"$1"; }

# Prints the report's rows for the contexts in $wanted. It leaves out $known_probes, which has a line
# "CONTEXT NAMESPACE DEPLOYMENT SECRET" for each.
scan() {
  local number key keys namespace=''
  for number in "${!wanted[@]}"; do
    context=${wanted[number]}
    [[ $known_probes ]] || printf 'Contacting %s\n' "$context" >&2
    if ! has_line "$contexts" "$context"; then
      report_place "not checked" "$cli has no context with this name"
    elif ! sign_in; then
      report_place "not checked" "$reason"
    fi >"$work/$number.problems"
  done
  for number in "${!wanted[@]}"; do
    context=${wanted[number]}
    : >"$work/$number.probes"
    [[ -s $work/$number.problems ]] || in_background "$number" into "$work/$number.probes" list_probes "$number"
  done
  wait
  for number in "${!wanted[@]}"; do cat "$work/$number.probes"; done >"$work/probes"

  # A deployment has the same UID through every context that leads to its cluster.
  keys=$(awk '!seen[$1]++ { print $1 }' "$work/probes")
  [[ -z $keys || $known_probes ]] || printf 'Reading the Secret and configuration of each probe\n' >&2
  for key in $keys; do in_background "${key/:/.}" into "$work/${key/:/.}.row" describe_probe "$key"; done
  wait
  for key in $keys; do cat "$work/${key/:/.}.row"; done
  for number in "${!wanted[@]}"; do
    cat "$work/$number.problems"
    [[ -s $work/$number.problems || -s $work/$number.probes ]] || context=${wanted[number]} report_place "no probes"
  done
}

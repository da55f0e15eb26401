
# ---- Finding the probes ----

# Prints a line for each deployment: UID NAMESPACE NAME, and then the words of "probes".
DEPLOYMENTS_TEMPLATE=$PROBES_TEMPLATE'{{range .items}}{{.metadata.uid}} {{.metadata.namespace}} {{.metadata.name -}}
{{template "probes" .spec.template.spec}}
{{end}}'

# Prints a row of the report, without its last two columns, and with a tab after each cell.
row() {
  local cell
  for cell in "$context" "$namespace" "$deployment" "$kind" "$secret" "$held_id" "$owner" \
    "$address" "$target" "$1" "${2-}"; do
    printf '%s\t' "${cell//[[:cntrl:]]/ }"
  done
  echo
}

# Prints "UID:CONTAINER CONTEXT_NUMBER NAMESPACE DEPLOYMENT SECRET:CONFIGMAPS" for each probe in $output.
probes_in_output() {
  awk -v context="$1" '{
    for (word = 4; word <= NF; word++) { split($word, part, ":"); print $1 ":" part[2], context, $2, $3, part[3] ":" part[4] }
  }' <<<"$output"
}

# list_probes CONTEXT_NUMBER: prints the context's probes, and leaves a row for whatever it could not list.
list_probes() {
  local namespace='' names problems=$work/$1.problems
  if kube get deployments --all-namespaces --output=go-template="$DEPLOYMENTS_TEMPLATE"; then
    probes_in_output "$1"
    return
  fi
  [[ $reason == *[Ff]orbidden* ]] || { row "not checked" "$reason" >"$problems" && return; }
  kube get projects.project.openshift.io --output=jsonpath='{.items[*].metadata.name}' ||
    kube config view --minify --output=jsonpath='{.contexts[0].context.namespace}'
  names=${output:-default}
  row "not checked" "this user may not list the deployments of all namespaces, so only these were searched: $names" >"$problems"
  for namespace in $names; do
    if kube get deployments --namespace="$namespace" --output=go-template="$DEPLOYMENTS_TEMPLATE"; then
      probes_in_output "$1"
    else
      row "not checked" "$reason" >>"$problems"
    fi
  done
}

# Fails if the probe's client cannot be told. The Secret takes priority over the configuration.
read_probe() {
  local config_problem=''
  held_id='' owner=''
  read_config "$configs" || config_problem=$reason
  [[ $kind ]] || { [[ $container == turbodif ]] && kind=Prometurbo || kind=Kubeturbo; }
  [[ $secret ]] || fail "the probe's credentials do not come from one Secret with the usual keys" || return
  read_object secret || return
  find_owner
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
    if read_probe; then
      if [[ $held_id ]]; then row client "$reason"; else row "no client"; fi
      return
    fi
    first_failure=${first_failure:-$(row "not checked" "$reason")}
  done <"$work/probes"
  printf '%s\n' "$first_failure"
}

into() { "${@:2}" >"$1"; }

scan() {
  local number key keys
  for number in "${!wanted[@]}"; do
    context=${wanted[number]}
    printf 'Contacting %s\n' "$context" >&2
    if ! has_line "$contexts" "$context"; then
      row "not checked" "$cli has no context with this name"
    elif ! sign_in; then
      row "not checked" "$reason"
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
  printf 'Reading the Secret and configuration of each probe\n' >&2
  for key in $keys; do in_background "${key/:/.}" into "$work/${key/:/.}.row" describe_probe "$key"; done
  wait
  for key in $keys; do cat "$work/${key/:/.}.row"; done
  for number in "${!wanted[@]}"; do cat "$work/$number.problems"; done
}

# Counts the contexts that were searched in full, except those that only led to probes already seen.
count_checked_clusters() {
  local number
  for number in "${!wanted[@]}"; do
    [[ -s $work/$number.problems ]] && continue
    awk 'NR == 1 { print $1 } END { if (!NR) print FILENAME }' "$work/$number.probes"
  done | sort -u | grep -c .
}

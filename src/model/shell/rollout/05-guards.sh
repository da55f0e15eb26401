
# ---- Whether a Secret may be written ----

# note SENTENCE COMMAND: shown below the row.
note() { notes+="    $1"$'\n'${2:+"      $2"$'\n'}; }

# The command line for another run, with this run's choice of clusters.
this_script() { printf 'bash %q %s%s' "$0" "$1" "$repeated_options"; }

kubectl_command() { printf '%s --context=%q --namespace=%s %s' "$cli" "$context" "$namespace" "$*"; }

advise_format() {
  printf '%s' "so this row needs the format \"$1\". Replace the old client again with that format, and delete ${names[row]}, which is unused"
}

# leave_to_owner REASON ADVICE
leave_to_owner() {
  local resource
  note "$2"
  case $owner in
    "External Secrets") resource=$(value_after owner: "$marks") || resource=ExternalSecret/$secret ;;
    "Vault Secrets Operator") resource=$(value_after owner: "$marks") ;;
  esac
  [[ -z ${resource-} ]] ||
    note "Make $owner read it now:" "$(kubectl_command annotate "$(lower_case "$resource")" 'force-sync=$(date +%s)' --overwrite)"
  note "Then run:" "$(this_script restart)"
  fail "$1"
}

check_writer() {
  [[ -z $writer || $allows_other_owner ]] ||
    leave_to_owner "$writer has written the $1, and may put the old credentials back. If it no longer manages it, add --allow-other-owner" \
      "Give the new credentials in ${files[row]} to $writer."
}

# An owner would put the old credentials back later, so only the owner's own format may be applied.
check_owner() {
  find_owner
  [[ $gitops && $owner == "Sealed Secrets" ]] && owner=$gitops
  if [[ $format == store && $owner == Helm* ]]; then
    leave_to_owner "Helm owns the Secret, and this row has no values for its chart" "Put the new credentials in ${files[row]} in the release's own values, and upgrade it."
    return
  elif [[ $format == store ]]; then
    leave_to_owner "${owner:-another tool} must deliver this Secret from your secret store" "Put ${files[row]} in your secret store, and keep the old values until the probe has connected."
    return
  fi
  case $owner in
    Helm)
      [[ $format == helm ]] || fail "Helm owns the Secret, $(advise_format "Helm values"). Or put the new credentials in the release yourself, and then run \"$(this_script restart)\"" || return
      check_writer release
      ;;
    "Sealed Secrets") [[ $format == sealed ]] || fail "a SealedSecret owns the Secret, $(advise_format "Sealed Secret")" ;;
    "Argo CD" | Flux) leave_to_owner "$owner owns the Secret, and delivers it from Git" "Commit the new credentials in ${files[row]} to its source, encrypted." ;;
    "Helm without a release") leave_to_owner "a tool that renders Helm charts, such as Argo CD, owns the Secret" "Give the new credentials in ${files[row]} to that tool." ;;
    "$writer")
      check_writer Secret || return
      [[ $format != helm || -z $marks ]] || fail "Helm does not own the Secret, $(advise_format "Kubernetes Secret")"
      ;;
    *) leave_to_owner "$owner owns the Secret" "Put the new credentials in ${files[row]} in its source." ;;
  esac || return
  [[ -z $source_problem ]] || fail "$source_problem" || return
  [[ -z $sealed_marks ]] || check_owner_of_sealed_secret
}

check_owner_of_sealed_secret() {
  local marks=$sealed_marks owner
  find_owner
  [[ -z $gitops && ($owner == "$writer" || $owner == "Sealed Secrets") ]] ||
    leave_to_owner "${gitops:-$owner} owns the SealedSecret" "Commit ${files[row]} to its source." || return
  check_writer SealedSecret || return
  # Its other keys were sealed for the same scope, so the annotation cannot be removed.
  [[ ! $marks =~ sealedsecrets\.bitnami\.com/(cluster|namespace)-wide= ]] ||
    leave_to_owner "the SealedSecret has a wider scope than the file" "Replace the SealedSecret with ${files[row]} yourself."
}

holds_old_client() { [[ $held_id ]] && has_line "${old_ids[row]}"$'\n'"${earlier_ids[row]}" "$held_id"; }

check_held_client() {
  [[ -z $held_id || $has_new_id ]] || holds_old_client || has_line "$deleted_ids" "$held_id" ||
    fail "the Secret holds another client${old_names[row]:+ than ${old_names[row]}}. Check that this ZIP is the newest, and the row's cluster, namespace and secretName, or add --allow-other-client"
}

# Also sets $has_other_credentials, if the probe's configuration has credentials of its own.
check_host() {
  local config host advice="If it does use this instance, add --allow-other-host"
  [[ $deployments || -z ${old_ids[row]} ]] ||
    fail "no deployment mounts the Secret, and ${old_names[row]} is not there. Check the row's cluster, namespace and secretName, or add --allow-other-host" || return
  for config in $configs; do
    read_config "$config" || fail "the address that the probe points at could not be read ($reason). $advice" || return
    [[ $kind ]] || continue
    has_other_credentials+=$configured_id$has_configured_password
    [[ $address ]] || fail "the probe's configuration has no address. $advice" || return
    ! uses_secure_client || fail "the probe connects through IBM's secure client, so it needs no client" || return
    host=$(lower_case "${address#*://}")
    host=${host%%/*} host=${host%:443} host=${host%:80}
    has_word "$instance_host $host_aliases" "$host" ||
      fail "the probe points at $host, and the new client is for $instance_host. $advice" || return
  done
}

# Needs what read_secret, read_workloads and read_source have found. A Secret that holds one of the
# row's clients proves the instance.
may_write() {
  check_owner || return
  [[ -r $file ]] || fail "the file ${files[row]} is missing" || return
  check_held_client || [[ $allows_other_client ]] || return
  holds_old_client || [[ $has_new_id ]] || check_host || [[ $allows_other_host ]] || return
  if [[ $format == helm ]]; then
    check_upgrade
  elif [[ $sealed_marks && $marks && $owner != "Sealed Secrets" ]]; then
    sealed_secret_has_new_values || fail "a SealedSecret has the Secret's name but does not own it, so delete one of the two first"
  fi
}


# ---- Whether a Secret may be overwritten ----

warn() { warnings+="    Warning: $1."$'\n'; }

# An owner would put the old credentials back later, so only the owner's own format may be applied.
check_owner() {
  find_owner
  local then_restart='and then run "bash rollout.sh restart"'
  [[ $gitops && ($owner == "$gitops" || $owner == "Sealed Secrets") ]] && owner=$gitops
  case $owner in
    "") [[ $format != helm || -z $marks ]] || fail 'Helm does not own the Secret, so use the format "Kubernetes Secret"' ;;
    Helm) [[ $format == helm ]] || fail "Helm owns the Secret, so use the format \"Helm values\", or put the new credentials in the release yourself, $then_restart" ;;
    "Sealed Secrets") [[ $format == sealed ]] || fail 'a SealedSecret owns the Secret, so use the format "Sealed Secret"' ;;
    "Argo CD" | Flux) fail "$owner owns the Secret, so put the new credentials in its source in Git, encrypted, $then_restart" ;;
    "Helm without a release") fail "a tool that renders Helm charts, such as Argo CD, owns the Secret, so give the new credentials to that tool, $then_restart" ;;
    *) fail "$owner owns the Secret, so put the new credentials in its source, as the format \"Secret store\" describes, $then_restart" ;;
  esac
}

# The SealedSecret can have an owner of its own. The subshell keeps what was read of the Secret.
check_owner_of_sealed_secret() {
  reason=$(
    read_object sealedsecrets.bitnami.com || { echo "$reason" && exit; }
    find_owner
    [[ -z $owner || $owner == "Sealed Secrets" && -z $gitops ]] ||
      echo "${gitops:-$owner} owns the SealedSecret, so commit the file to its source, and then run \"bash rollout.sh restart\""
  )
  [[ -z $reason ]]
}

check_held_client() {
  [[ -z $held_id || $has_new_id || $held_id == "${old_ids[row]}" ]] || has_line "${earlier_ids[row]}" "$held_id" ||
    fail "the Secret holds another client than ${old_names[row]}. Check the row's cluster, namespace and secretName, or add --allow-other-client"
}

check_host() {
  local config host advice="If it does use this instance, add --allow-other-host"
  for config in $configs; do
    read_config "$config" || fail "the address that the probe points at could not be read ($reason). $advice" || return
    host=$(lower_case "${address#*://}")
    host=${host%%/*} host=${host%:443} host=${host%:80}
    [[ -z $host ]] || has_word "$instance_host $host_aliases" "$host" ||
      fail "the probe points at $host, and the new client is for $instance_host. $advice" || return
  done
}

# Needs what read_secret and read_workloads have found.
may_overwrite() {
  check_owner || return
  [[ $format != sealed ]] || check_owner_of_sealed_secret || return
  if [[ ${old_ids[row]} ]]; then
    [[ $allows_other_client ]] || check_held_client
  else
    [[ $allows_other_host ]] || check_host
  fi
}

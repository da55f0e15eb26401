
# ---- Switching one client ----

# Keeps the secret out of error messages, both as the file has it and decoded.
hide_secret_of_file() {
  local encoded
  encoded=$(sed -n 's/^ *client[sS]ecret: "\(.*\)"$/\1/p' "$file" 2>/dev/null)
  [[ -z $encoded || $format == sealed ]] || hidden_values=("$encoded" "$(printf %s "$encoded" | base64 -d 2>/dev/null)")
}

# The Sealed Secrets controller overwrites a Secret that was made by hand only with the first
# annotation, and keeps its other keys only with the second.
hand_to_controller() {
  kube annotate secret "$secret" --namespace="$namespace" --overwrite $SEALED_SECRETS/managed=true $SEALED_SECRETS/patch=true
}

# Fails if the object has changed since the guards saw it.
keep_old_values() {
  if [[ $sealed_marks ]] && has_mark_of_controller; then
    sealed_secret_has_new_values || { in_sealed_secret && keep_current_values; }
    return
  fi
  # A probe with credentials in its configuration can go back to an empty Secret.
  if [[ -z $marks && $has_other_credentials ]]; then
    kube create secret generic "$secret" --namespace="$namespace" --save-config=false && read_secret || return
  fi
  [[ -z $marks || $has_new_id ]] || { in_secret && keep_current_values; } || return
  [[ -z $marks || $format != sealed ]] || hand_to_controller
}

has_mark_of_controller() { [[ -z $marks ]] || has_mark owner:SealedSecret/ || has_mark "$SEALED_SECRETS/managed=true "; }

# The user may have taken a long time to confirm.
check_again() { read_again && read_workloads && may_write; }

deliver() {
  local key
  if [[ $format == helm ]]; then
    check_again && upgrade_release
    return
  fi
  { [[ $format == secret ]] && keep_old_values; } || { check_again && keep_old_values; } || return
  # Unlike "apply", a patch keeps the other keys and labels, and copies nothing into an annotation.
  if [[ $sealed_marks ]]; then
    in_sealed_secret
    for key in clientid clientsecret; do step add "$current/$key" value "\"$(encrypted_in_file $key)\""; done
    send_steps kubectl-patch
  elif [[ $marks && $format == secret ]]; then
    in_secret
    patch_object --type=merge --patch-file="$file"
  else
    kube create --save-config=false --filename=- <"$file" && return
    [[ $reason != *"namespaces \"$namespace\" not found"* ]] ||
      note "Create the namespace, and run this script again:" "$(kubectl_command create namespace "$namespace")"
    return 1
  fi
}

switch() {
  local had_new_id=$has_new_id
  state=failed
  if writes_secret; then deliver || { fall_back; return; }; else has_new_id=''; fi
  has_failed_upgrade=
  [[ $has_new_id ]] || wait_until secret_has_new_id || { fall_back; return; }
  # If the Secret has only just changed, every pod is old, whatever the recorded time says.
  [[ $had_new_id ]] || changed_at=
  restart_probes || { fall_back; return; }
  if has_probe; then state=restarted; else state=delivered; fi
}

# Runs after all the switches, so it also notices if an owner has put an old Secret back meanwhile.
prove() {
  state=switched
  read_logs
  while [[ $connection != connected ]]; do
    has_switched || { state=failed && fall_back; return; }
    read_logs
    if [[ $connection == connected || $connection == unreadable ]] || ((SECONDS >= log_deadline)); then break; fi
    sleep 2
  done
  case $connection in
    connected) finish ;;
    failed) fall_back ;;
    *) read_source ;;
  esac
}

# A patch succeeds only if the Secret is as it was, so the usual case needs no further read.
# shellcheck disable=SC2086 # These are several names.
finish() {
  [[ $format == secret ]] && find_slot $SLOTS && forget $SLOTS && return
  secret_has_new_id || { state=failed && return; }
  [[ $format != sealed ]] || read_source
  forget $SLOTS || note "The old values could not be removed, because $reason."
}


# ---- Looking at one client ----

# Reads what the Secret is made from: its SealedSecret or its Helm release. Only a change needs
# them, so a failure is left in $source_problem.
read_source() {
  source_problem='' sealed_marks=''
  if [[ $format == sealed ]]; then
    kube get $SEALED_SECRETS "$secret" --namespace="$namespace" --ignore-not-found --show-managed-fields \
      --output=go-template="$SECRET_TEMPLATE" && parse_sealed_secret
  elif [[ $format == helm ]]; then
    [[ $deployments ]] || has_mark meta.helm.sh/release-name= || has_probe && read_release
  fi || source_problem=$reason
}

read_again() { read_secret && read_source; }

writes_secret() { [[ $command == apply && (-z $has_new_id || $has_failed_upgrade) ]]; }

# Only reads. Sets $state, which is "pending" if the command would make $changes.
inspect() {
  state=failed
  [[ $namespace && $secret ]] || find_secret || return
  read_secret || return
  [[ -z $marks ]] || secret_uid=${marks%% *}
  # A user may lack the right to list the other kinds. Their pods still show them.
  read_workloads deployments,statefulsets,daemonsets,cronjobs,pods || read_workloads || return
  other_workloads=$others
  read_source
  if [[ $has_failed_upgrade && $has_new_id ]]; then
    reason="the last upgrade of the Helm release $release failed, so the next one would restore the old client"
    [[ $command != restart ]] || return
  elif check_new_id && pods_have_switched; then
    state=switched
    read_logs
  elif [[ $has_new_id ]] && ! has_probe; then
    state=delivered
  fi
  case $command/$state in
    rollback/*) plan_rollback ;;
    status/* | */delivered) ;;
    */switched) plan_ending ;;
    *) plan_switch ;;
  esac
}

# An earlier run has switched the probe, and may have been interrupted after that.
plan_ending() {
  # shellcheck disable=SC2086 # These are several names.
  if [[ $connection == connected ]] && find_slot $SLOTS; then
    state=pending changes="remove the old values, because the probe has connected"
  elif [[ $connection == failed && $command == apply ]] && (may_go_back); then
    state=pending changes="read the log again, and put the old values back if the probe does not connect"
  fi
}

plan_switch() {
  if writes_secret; then
    may_write || return
    if [[ $format == helm ]]; then
      changes="upgrade the Helm release $release ($chart $chart_version) with ${files[row]}"
    elif [[ -z $marks ]]; then
      changes="create the Secret from ${files[row]}"
    elif [[ $format == sealed && -z $sealed_marks ]]; then
      changes="let the Sealed Secrets controller take over the Secret, apply ${files[row]}"
    else
      changes="apply ${files[row]}"
    fi
    ! has_mark app.kubernetes.io/instance= || [[ $owner ]] ||
      note "Warning: the Secret has the label app.kubernetes.io/instance. If Argo CD set it, Argo CD will undo this change."
  elif [[ -z $has_new_id ]]; then
    changes="wait for the Secret"
  elif [[ $outdated ]]; then
    changes="restart$outdated"
  else
    changes="wait for the pods"
  fi
  if ! has_probe; then
    changes+=", and restart nothing, because $reason"
  elif [[ -z $has_new_id || $has_failed_upgrade ]]; then
    changes+=", then restart$deployments"
  fi
  [[ $command != restart || $format == helm ]] || find_slot interim previous ||
    note "This script cannot undo a Secret that something else delivers, so keep the old values in its source."
  [[ -z $others ]] || note "Warning: these also use the Secret, and this script does not restart them:$others."
  state=pending
}

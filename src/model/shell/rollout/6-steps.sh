
# ---- The steps for one client ----

# A probe retries every 30 seconds, so this covers a failure that its second attempt overcomes.
LOG_WAIT_SECONDS=60

# Keeps the secret out of error messages, both as the file has it and decoded.
hide_secret_of_file() {
  local encoded
  encoded=$(sed -n 's/^ *client[sS]ecret: "\(.*\)"$/\1/p' "$file" 2>/dev/null)
  [[ -z $encoded || $format == sealed ]] || hidden_values=("$encoded" "$(printf %s "$encoded" | base64 --decode)")
}

writes_secret() { [[ $command != restart && $format != store && (-z $has_new_id || $has_failed_upgrade) ]]; }

# The Sealed Secrets controller overwrites a Secret that was made by hand only if it has an annotation.
needs_annotation() { [[ $format == sealed && $marks && -z $owner ]]; }

# Only reads. Sets $state to switched, pending or failed, and $changes to what the command would do.
inspect() {
  local why_not=''
  state=failed
  [[ $format != helm ]] || find_release || return
  read_secret || return
  [[ -z $marks ]] || secret_uid=${marks%% *}
  # A user may lack the right to list the other kinds. Their pods still show them.
  read_workloads deployments,statefulsets,daemonsets,cronjobs,pods || read_workloads || return
  other_workloads=$others

  if [[ $has_failed_upgrade && $has_new_id ]]; then
    why_not="the last upgrade of the Helm release $release failed, so the next one would restore the old client"
    [[ $command != restart ]] || fail "$why_not" || return
  elif [[ -z $marks ]]; then
    why_not="the Secret does not exist"
  elif [[ -z $has_new_id ]]; then
    why_not="the Secret does not hold the new client ID"
  elif pods_have_switched; then
    state=switched
    read_logs
    return
  else
    why_not=$reason
    [[ $deployments ]] && ((wanted_pods > 0)) || return
  fi
  plan_changes || return
  state=pending reason=$why_not
}

plan_changes() {
  if writes_secret; then
    may_overwrite || return
    [[ $command != apply || -r $file ]] || fail "the file ${files[row]} is missing" || return
    changes="apply ${files[row]}"
    if [[ $format == helm ]]; then
      changes="upgrade the Helm release $release ($chart $chart_version) with ${files[row]}"
      [[ $command != apply ]] || warn_of_manual_changes || return
    elif has_mark app.kubernetes.io/instance= && [[ -z $owner ]]; then
      warn "the Secret has the label app.kubernetes.io/instance. If Argo CD set it, Argo CD will undo this change"
    fi
    ! needs_annotation || changes="let the Sealed Secrets controller take over the Secret, $changes"
    changes+=${deployments:+, then restart$deployments}
  elif [[ -z $has_new_id ]]; then
    changes="wait for the Secret${deployments:+, then restart$deployments}"
  elif [[ $outdated ]]; then
    changes="restart$outdated"
  else
    changes="wait for the pods"
  fi
  [[ -z $others ]] || warn "these also use the Secret, and this script does not restart them:$others"
}

# The user may have taken a long time to confirm, so the Secret is checked again.
deliver() {
  may_overwrite || return
  if [[ $format == helm ]]; then
    upgrade_release
  elif [[ $format == sealed ]]; then
    ! needs_annotation ||
      kube annotate secret "$secret" --namespace="$namespace" --overwrite sealedsecrets.bitnami.com/managed=true || return
    kube apply --filename=- <"$file"
  elif [[ $marks ]]; then
    # Unlike "apply", a patch keeps the other keys and labels, and copies nothing into an annotation.
    (
      unset MSYS_NO_PATHCONV
      kube patch secret "$secret" --namespace="$namespace" --type=merge --patch-file="$file"
    ) || fail "$cli failed: $(cause_in "$work/$job.error")"
  else
    kube create --save-config=false --filename=- <"$file"
  fi
}

wait_until() {
  local deadline=$((SECONDS + timeout))
  until "$1"; do
    ((SECONDS < deadline)) || fail "after $timeout s, $reason" || return
    sleep 1
  done
}

switch() {
  local name had_new_id
  state=failed
  read_secret || return
  had_new_id=$has_new_id
  ! writes_secret || deliver || return
  wait_until secret_has_new_id || return
  # If the Secret has only just changed, every pod is old, whatever the recorded time says.
  [[ $had_new_id ]] || changed_at=
  # The cluster's times are in whole seconds, and a later run must see the new pods as later.
  sleep 1
  read_workloads || return
  [[ $deployments ]] || fail "no deployment mounts the Secret" || return
  has_restarted=yes pods_before=$old_pods
  for name in $outdated; do
    kube rollout restart "deployment/$name" --namespace="$namespace" || return
  done
  wait_until pods_are_new || return
  state=switched log_deadline=$((SECONDS + (timeout < LOG_WAIT_SECONDS ? timeout : LOG_WAIT_SECONDS)))
}

pods_are_new() { read_workloads && pods_have_switched; }

# Runs after all the switches, so it also notices if an owner has put an old Secret back meanwhile.
prove() {
  while has_switched; do
    read_logs
    [[ $connection == silent || $connection == failed ]] && ((SECONDS < log_deadline)) || return 0
    sleep 2
  done
  state=failed
}

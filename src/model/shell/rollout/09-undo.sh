
# ---- Going back to the old values ----

# Whether this script's write has taken effect, even if the Secret does not show it yet.
has_new_values() {
  ! find_slot withdrawn || return
  [[ $has_new_id ]] || sealed_secret_has_new_values ||
    { [[ $format == helm && $last_revision != "$revision" ]] && { revision_has_new_id "$last_revision" || revision_has_new_id "$revision"; }; }
}

may_go_back() {
  local has_run_throughout='' refused_id
  local notes='' allows_other_owner=$allows_other_owner
  # Kept values show that the user let this script write the Secret.
  ! find_slot interim previous || allows_other_owner=yes
  [[ -z $source_problem ]] || fail "$source_problem" || return
  check_owner || fail "${owner:-another tool} delivers the Secret. Put the old values back there, and restart the probe" || return
  if [[ $format == helm ]]; then
    find_revision old
  else
    find_slot interim previous || fail "it has kept no old values, as in a first install or when something else delivers the Secret"
  fi
}

put_old_values() {
  [[ $format != helm ]] || { roll_release_back old; return; }
  find_slot interim previous
  swap_in "$slot" withdrawn
  if [[ $format == sealed && $object == secret ]]; then
    # The Secret was made by hand, so the controller must let go of it.
    remove_annotation $SEALED_SECRETS/managed
    remove_annotation $SEALED_SECRETS/patch
    ! has_mark owner: || step remove /metadata/ownerReferences
  fi
  send_steps kubectl-patch
}

put_new_values() {
  [[ $format != helm ]] || { roll_release_back new; return; }
  find_slot withdrawn || fail "the new values are no longer kept" || return
  swap_in withdrawn previous
  send_steps kubectl-patch || return
  [[ $format != sealed || $object != secret ]] || hand_to_controller
}

secret_lacks_new_id() { read_secret && { [[ -z $has_new_id ]] || fail "the Secret still holds the new client ID"; }; }

secret_lacks_refused_id() { read_secret && { [[ $held_id != "$refused_id" ]] || fail "the Secret has not changed"; }; }

# restart_when CONDITION: then waits for the probe's first attempt to connect.
restart_when() {
  wait_until "$1" || return
  changed_at='' connection='' is_refused=''
  restart_probes || return
  while has_probe && read_logs && [[ $connection == silent ]] && ((SECONDS < log_deadline)); do sleep 2; done
}

# go_back MAY_RETURN: sets $ending. The old client may have been deleted by now, so if it is refused,
# this can return to the new one.
go_back() {
  local has_run_throughout='' refused_id
  ending="The old values could not be put back"
  # A controller can change the object between the read and the patch.
  ! has_new_values || put_old_values || { read_again && may_go_back && put_old_values; } || return
  ending="The old values were put back, but the probe is not seen to have restarted"
  if [[ $has_restarted == failed ]] && read_workloads && ((new_pods == 0)); then
    has_run_throughout=yes
  else
    restart_when secret_lacks_new_id || return
  fi
  read_source
  # What this run found can be an earlier attempt, with the working values behind it.
  if [[ $is_refused && $format != helm ]] && find_slot interim previous; then
    refused_id=$held_id
    put_old_values && restart_when secret_lacks_refused_id && read_source || return
  fi
  if [[ $is_refused && $1 ]]; then
    ending="The instance refused the old client, and the new values could not be put back"
    put_new_values && restart_when secret_has_new_id || return
    ending="The instance refused the old client, so the probe has the new one again"
    return
  fi
  state=reverted ending="The old values were put back"
  if [[ $has_run_throughout ]]; then
    ending+=", and the probe has run with them throughout"
  elif has_probe; then
    ending+=", and the probe was restarted"
  fi
  [[ $connection != connected ]] || ending+=". It has connected with them"
  [[ -z $is_refused ]] || ending+=". The instance refuses them too"
  if sealed_secret_has_new_values && ! has_mark_of_controller; then
    kube delete $SEALED_SECRETS "$secret" --namespace="$namespace" || return
    sealed_marks=
  fi
  forget withdrawn
}

# Undoes a switch that has failed for $reason.
fall_back() {
  local may_return=yes
  [[ $state == switched ]] || connection=
  [[ -z $is_refused ]] || may_return=
  local reason='' connection=''
  if ! read_again; then
    ending="The Secret could not be read, because $reason. To put the old values back, run \"$(this_script rollback)\""
  elif ! has_new_values; then
    return
  elif ! may_go_back; then
    ending="This script cannot undo that, because $reason"
  elif [[ $command == apply ]]; then
    go_back "$may_return" || ending+=", because $reason. Run \"$(this_script rollback)\" to try again"
  fi
}

# Whether an earlier run put the old values back, and was interrupted before the probe had tried them.
is_going_back() {
  if [[ $format == helm ]]; then
    [[ $outdated && $earlier_revision ]] && revision_has_new_id "$earlier_revision"
  else
    find_slot withdrawn
  fi
}

plan_rollback() {
  if [[ $state == switched && $connection == connected ]]; then
    state=untouched reason="the probe has connected with its new client"
  elif has_new_values; then
    state=failed
    may_go_back || fail "this script cannot undo the switch, because $reason" || return
    state=pending changes="put the old values back${deployments:+, then restart$deployments}"
  elif is_going_back; then
    state=pending changes="finish going back to the old values${deployments:+, and restart$deployments}"
  else
    state=untouched reason="the Secret does not hold this client"
  fi
}

# The probe may have connected while the user was reading the question.
roll_back() {
  inspect
  [[ $state == pending ]] || return
  state=failed
  go_back yes || ending+=", because $reason"
  reason='' connection=''
}

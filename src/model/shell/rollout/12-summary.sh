
# ---- The summary ----

status_of_row() {
  case $command/$state/$connection in
    rollback/reverted/*) printf 'rolled back' ;;
    rollback/untouched/*) printf 'left alone, because %s' "$reason" ;;
    rollback/*) printf 'NOT rolled back%s' "${reason:+: $reason}" ;;
    */switched/connected) printf 'switched, and connected with a token' ;;
    */switched/failed | */reverted/failed) printf 'NOT connected: %s' "$reason" ;;
    */switched/*) printf 'switched, but its connection is not confirmed, because %s' "$reason" ;;
    */delivered/*) printf 'the Secret holds the new client, but %s' "$reason" ;;
    *) printf 'NOT switched: %s' "$reason" ;;
  esac
}

# shellcheck disable=SC2046,SC2086 # These are several names.
note_kept_values() {
  local discard
  if find_slot $SLOTS && [[ $has_new_id ]]; then
    discard=$(discard_command $(for slot in $SLOTS; do echo $slot-clientid $slot-clientsecret; done))
    if [[ $connection == connected ]]; then
      note "The old values are still kept. To remove them:" "$discard"
      return
    fi
    [[ $state == switched || $command != status ]] || note "To finish the switch:" "$(this_script apply)"
    note "The old values are kept in the cluster. To put them back:" "$(this_script rollback)"
    [[ $state != switched ]] || note "To discard them, once you know that the probe has connected:" "$discard"
  elif [[ $format == helm && $state == switched && $connection != connected && $earlier_revision && -z $ending ]]; then
    note "The old values are in the release's history. To put them back:" "$(this_script rollback)"
  fi
}

note_password() {
  local sentence="The Secret still has a user's password, which the probe no longer needs."
  find_owner
  in_secret
  if [[ $owner ]]; then
    note "$sentence Remove username and password from its source in $owner."
  else
    note "$sentence To remove it:" "$(discard_command username password)"
  fi
}

show_row() {
  if [[ $state == delivered ]]; then
    note "The next step is to $([[ $deployments ]] && echo "scale the probe up" || echo "install the probe, with this Secret mounted at /etc/turbonomic-credentials"). Then run:" \
      "$(this_script status)"
  elif [[ $state == switched && $connection != connected && $doubtful_log ]]; then
    note "To check by hand: $(kubectl_command logs "${doubtful_log%/*}" --container="${doubtful_log#*/}")"
  elif [[ $state == switched && $connection == connected ]] && has_mark "filled:password "; then
    note_password
  fi
  note_kept_values
  if [[ $state == switched && $old_others ]]; then
    note "These still run with the old credentials. Restart them, then run \"$(this_script status)\":$old_others"
  elif [[ $other_workloads ]]; then
    note "These also use the Secret:$other_workloads"
  fi
  printf '%s: %s%s\n%s' "$(describe_row)" "$(status_of_row)" "${ending:+. $ending.}" "$notes"
}

is_finished() {
  case $state/$connection in
    switched/failed) return 1 ;;
    switched/* | untouched/*) ;;
    reverted/*) [[ $command == rollback ]] ;;
    # A first install comes before its probe.
    delivered/*) [[ -z ${old_ids[row]} && -z $deployments && $command == apply ]] ;;
    *) return 1 ;;
  esac
}

show_summary() {
  local switched=0 connected=0 reverted=0 unconfirmed=0 unfinished=''
  for row in "${!ids[@]}"; do
    load_row
    show_row
    is_finished || unfinished+="  ${clusters[row]:-${context:--}}"$'\n'
    case $state/$connection in
      switched/connected) switched=$((switched + 1)) connected=$((connected + 1)) ;;
      switched/failed) switched=$((switched + 1)) ;;
      switched/*) switched=$((switched + 1)) unconfirmed=$((unconfirmed + 1)) ;;
      reverted/*) reverted=$((reverted + 1)) ;;
    esac
  done
  echo
  [[ $command == rollback ]] || printf '%s of %s have switched. Connections confirmed: %s.\n' "$switched" "${#ids[@]}" "$connected"
  [[ $command != rollback && $reverted == 0 ]] || printf '%s of %s were given their old values back.\n' "$reverted" "${#ids[@]}"
  ((unconfirmed == 0)) || printf '%s\n' '' \
    'Where a connection is not confirmed, keep the old client until you have checked by hand. The log should have' \
    '"secure websocket" and then "registration succeeded", and Turbonomic should show the target as healthy.' \
    'A log can contain the secret, so do not share it.'
  [[ -z $unfinished ]] || printf '\nThese clusters are not finished. Running this script again is safe.\n%s\n' "$(printf %s "$unfinished" | sort -u)"
  [[ $command == rollback ]] || show_old_clients
  [[ -z $unfinished ]]
}


# ---- The summary ----

show_row() {
  local status
  case $state/$connection in
    switched/connected) status="switched, and connected with a token" ;;
    switched/failed) status="NOT connected: $reason" ;;
    switched/*) status="switched, but its connection is not confirmed, because $reason" ;;
    *) status="NOT switched: $reason" ;;
  esac
  printf '%s: %s\n' "$(describe_row)" "$status"
  if [[ $state == switched && $connection != connected && $doubtful_log ]]; then
    printf '    To check by hand: %s --context=%q --namespace=%s logs %s --container=%s\n' \
      "$cli" "$context" "$namespace" "${doubtful_log%/*}" "${doubtful_log#*/}"
  fi
  if [[ $state == switched && $old_others ]]; then
    printf '    These still run with the old credentials. Restart them, then run "bash rollout.sh status":%s\n' "$old_others"
  elif [[ $other_workloads ]]; then
    printf '    These also use the Secret:%s\n' "$other_workloads"
  fi
}

# Lists each old client whose probes have all connected, and that nothing else was seen to use.
show_old_clients() {
  local in_use='' listed='' lines='' link='' id
  for row in "${!ids[@]}"; do
    load_row
    in_use+=$held_id$'\n'
    [[ $state == switched && $connection == connected && -z $old_others ]] || in_use+=${old_ids[row]}$'\n'
  done
  for row in "${!ids[@]}"; do
    id=${old_ids[row]}
    if [[ -z $id ]] || has_line "$in_use$listed" "$id"; then continue; fi
    listed+=$id$'\n'
    if has_line "$(printf '%s\n' ${shared_ids[@]+"${shared_ids[@]}"})" "$id"; then
      printf '\nKeep the old client %s for now, because it has consumers that this script does not cover.\n' "${old_names[row]}"
    else
      lines+="  ${old_names[row]} ($id)"$'\n' link+=${link:+,}${old_ids_in_url[row]}
    fi
  done
  [[ $link ]] || return 0
  printf '\nThe probes no longer use these old clients. Unless you know of another consumer, you can delete them:\n%s' "$lines"
  printf '\nOpen this link in your browser, select them all, and choose "Delete selected":\n%s#/?ids=%s\n' "$panel_address" "$link"
}

show_summary() {
  local switched=0 connected=0 unconfirmed=0 unfinished=''
  for row in "${!ids[@]}"; do
    load_row
    show_row
    [[ $state != switched ]] || switched=$((switched + 1))
    case $state/$connection in
      switched/connected) connected=$((connected + 1)) ;;
      switched/silent | switched/unreadable) unconfirmed=$((unconfirmed + 1)) ;;
      *) unfinished+="  ${clusters[row]:-${context:--}}"$'\n' ;;
    esac
  done
  printf '\n%s of %s have switched. Connections confirmed: %s.\n' "$switched" "${#ids[@]}" "$connected"
  ((unconfirmed == 0)) || printf '%s\n' '' \
    'Where a connection is not confirmed, keep the old client until you have checked by hand. The log should have' \
    '"secure websocket" and then "registration succeeded", and Turbonomic should show the target as healthy.' \
    'A log can contain the secret, so do not share it.'
  [[ -z $unfinished ]] || printf '\nThese clusters are not finished. Running this script again is safe.\n%s\n' "$(printf %s "$unfinished" | sort -u)"
  show_old_clients
  [[ -z $unfinished ]]
}

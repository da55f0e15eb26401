
# ---- The old clients ----

# Sets $candidates to each old client whose rows have all connected, and that no row's Secret holds.
# Also sets $known_probes, which the search need not read again.
find_candidates() {
  local in_use='' name
  candidates='' known_probes=''
  for row in "${!ids[@]}"; do
    load_row
    in_use+=$held_id$'\n'
    [[ $state == switched && $connection == connected && -z $old_others ]] || in_use+=${old_ids[row]}$'\n'
    [[ $held_id ]] || continue
    for name in $deployments; do known_probes+="$context $namespace $name $secret"$'\n'"$context $namespace $name "$'\n'; done
  done
  for row in "${!ids[@]}"; do
    [[ -z ${old_ids[row]} ]] || has_line "$in_use" "${old_ids[row]}" || candidates+=" $row" in_use+=${old_ids[row]}$'\n'
  done
}

# Searches the script's clusters, and those that the probe report did not check. Leaves the rows in
# $work/found. Sets $searched, and $gaps with the $ignore_options that would rule them out.
search_clusters() {
  local cluster number problem wanted=() cluster_names=() seen=''
  for cluster in "${clusters[@]}" ${unchecked_clusters[@]+"${unchecked_clusters[@]}"}; do
    context=$(context_of "$cluster") cluster=${cluster:-${context:-$default_context}}
    ! has_line "$seen" "$(lower_case "$cluster")" || continue
    seen+=$(lower_case "$cluster")$'\n' wanted+=("${context:-$cluster}") cluster_names+=("$cluster")
  done
  scan >"$work/found"
  searched='' gaps='' ignore_options=''
  for number in "${!wanted[@]}"; do
    cluster=${cluster_names[number]}
    problem=$(context=${wanted[number]} awk -F '\t' '
      $1 == ENVIRON["context"] && $10 == "not checked" { print ($3 == "" ? "" : $2 "/" $3 ": ") $11; exit }' "$work/found")
    if [[ -z $problem ]]; then
      searched+="  $cluster"$'\n'
    elif has_line "$ignored_clusters" "$(lower_case "$cluster")"; then
      printf '\nYou have ruled out the cluster %s, which was not searched in full.\n' "$cluster"
    else
      gaps+="  $cluster: $problem"$'\n' ignore_options+=$(printf ' --ignore-cluster %q' "$cluster")
    fi
  done
}

# Prints "OLD_ID:NEW_ID," for each row of the old client in $row.
replacement_pairs() {
  local other
  for other in "${!ids[@]}"; do
    [[ ${old_ids[other]} != "${old_ids[row]}" ]] || printf '%s:%s,' "${old_ids_in_url[row]}" "${ids_in_url[other]}"
  done
}

show_old_clients() {
  local holders lines='' link='' pairs=''
  find_candidates
  [[ $candidates ]] || return 0
  search_clusters
  [[ -z $searched ]] || printf '\nEvery namespace of these clusters was searched for other probes that hold an old client:\n%s' "$searched"
  for row in $candidates; do
    holders=$(id=${old_ids[row]} awk -F '\t' '$6 == ENVIRON["id"] || $13 == ENVIRON["id"] { print "  " $1 " " $2 "/" $3 }' "$work/found")
    if [[ $holders ]]; then
      printf '\nKeep the old client %s, because these probes still hold it:\n%s\n' "${old_names[row]}" "$holders"
    elif has_line "$shared_ids" "${old_ids[row]}"; then
      printf '\nKeep the old client %s for now, because it has consumers that this script does not cover.\n' "${old_names[row]}"
    else
      lines+="  ${old_names[row]} (${old_ids[row]})"$'\n' link+=${old_ids_in_url[row]}, pairs+=$(replacement_pairs)
    fi
  done
  [[ $link ]] || return 0
  if [[ $gaps ]]; then
    printf '\nKeep the old clients for now, because a probe may still use them in these clusters, which were not searched in full:\n%s' "$gaps"
    printf 'Once kubectl can search them, run this. If a context has another name, add --map CLUSTER=CONTEXT.\n  %s\n' "$(this_script status)"
    printf 'If you know that no probe there uses the old clients, rule those clusters out:\n  %s%s\n' "$(this_script status)" "$ignore_options"
    return
  fi
  printf '\nThe probes no longer use these old clients. Unless you know of another consumer, you can delete them:\n%s' "$lines"
  printf '\nOpen this link in your browser, select them all, and choose "Delete selected":\n%s#/?ids=%s&replacements=%s&proved=%s\n' \
    "$panel_address" "${link%,}" "${pairs%,}" "$(date -u +%Y-%m-%dT%H:%M:%SZ)"
}

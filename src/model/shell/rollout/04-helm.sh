
# ---- Helm ----
# A manifest contains the secret, so it stays in variables and pipes, and only names are printed.

helm_in_namespace() { capture helm "$@" --kube-context="$context" --namespace="$namespace"; }

# Sets $release from the Secret, or from the probe if the release has made no Secret yet. An upgrade
# builds on the last $revision that was deployed, and so undoes a $last_revision that did not finish.
read_release() {
  local deployed last_status
  command -v helm >/dev/null || fail "Helm values need the program helm, which is not installed" || return
  if ! release=$(value_after meta.helm.sh/release-name= "$marks"); then
    # shellcheck disable=SC2086 # These are several names.
    kube get deployments $deployments --namespace="$namespace" --output=jsonpath='{..annotations.meta\.helm\.sh/release-name}' || return
    release=${output%% *}
    [[ $release ]] || fail "Helm did not install this probe, $(advise_format "Kubernetes Secret")" || return
  fi
  helm_in_namespace history "$release" || return
  deployed=$(awk -F '[ ]*\t' '$3 == "deployed" { line = $1 " " $4 } END { print line }' <<<"$output")
  [[ $deployed =~ ^([0-9]+)\ (.+)-(v?[0-9]+\.[0-9]+\.[0-9]+.*)$ ]] ||
    fail "the Helm release $release has no deployed revision, so repair it first" || return
  revision=${BASH_REMATCH[1]} chart=${BASH_REMATCH[2]} chart_version=${BASH_REMATCH[3]}
  read -r last_revision last_status earlier_revision < <(awk -F '[ ]*\t' '
    /^[0-9]/ { last = $1 " " $3 }
    $3 == "superseded" { earlier = $1 }
    END { print last, earlier }' <<<"$output")
  has_failed_upgrade=
  [[ $last_revision == "$revision" ]] || revision_has_new_id "$revision" || has_failed_upgrade=yes
  [[ $last_status != pending* || $command != apply ]] ||
    fail "a change to the Helm release $release is still running, or was interrupted. If this script was interrupted, run \"$(this_script rollback)\" first"
}

read_manifest() { helm_in_namespace get manifest "$release" --revision="$1" && manifest=$output; }

manifest_has_new_id() { [[ $manifest == *"$(printf %s "${ids[row]}" | base64 | tr -d '\n')"* ]]; }

revision_has_new_id() { read_manifest "$1" && manifest_has_new_id; }

# changed_objects MANIFEST MANIFEST: names what differs, apart from the two credentials. The Secret
# may also be in only one of them.
changed_objects() {
  printf '%s\n---\n' "$1" "$2" | awk '
    /^---/ { if (kind != "") print kind "/" name, text; kind = name = text = ""; next }
    /^kind: / { kind = $2 }
    /^  name: / && name == "" { name = $2; gsub(/"/, "", name) }
    !/^ *(#|$|client(id|secret):)/ { text = text "\\n" $0 }' | sort | uniq -u |
    awk -v own="Secret/$secret" '++count[$1] == ($1 == own ? 2 : 1) { printf " %s", $1 }'
}

# changed_by_hand IS_SECRET_OURS: prints the objects of $manifest that differ in the cluster. Fails if
# they cannot be compared.
changed_by_hand() {
  local differences
  differences=$(printf '%s\n' "$manifest" | KUBECTL_EXTERNAL_DIFF='diff -u -N' $cli --context="$context" --request-timeout=20s \
    diff --namespace="$namespace" --server-side --force-conflicts --filename=- 2>"$work/$job.error")
  (($? < 2)) || return
  printf '%s\n' "$differences" | awk -v own="${1:+Secret.$namespace.$secret}" '
    /^\+\+\+ / { sub(/"?\t.*/, ""); sub(/.*[\/\\]/, ""); sub(/^[^A-Z]*/, ""); if ($0 != own) printf " %s", $0 }'
}

# changes_only_the_secret OTHER_MANIFEST IS_SECRET_OURS: compares $manifest with it, and with the cluster.
changes_only_the_secret() {
  local changed
  changed=$(changed_objects "$manifest" "$1")
  [[ -z $changed ]] || fail "Helm would change more than the credentials:$changed" || return
  changed=$(changed_by_hand "$2") || fail "the release could not be compared with the cluster: $(cause_in "$work/$job.error")" || return
  [[ -z $changed ]] || fail "Helm would undo manual changes to$changed"
}

upgrade_release() {
  local source=("$chart" --repo="$repo")
  [[ $repo != oci://* ]] || source=("${repo%/}/$chart")
  [[ ! -e ${source[0]} ]] || fail "Helm could take ./$chart for the chart and ignore its version, so run this script from another folder" || return
  # The file goes in through standard input, because Helm splits a path at its commas.
  helm_in_namespace upgrade "$release" "${source[@]}" --version="$chart_version" --reuse-values \
    --timeout="${timeout}s" --values=- "$@" <"$file"
}

check_upgrade() {
  local rendered
  if [[ $chart != kubeturbo ]]; then
    reason="Kubeturbo is a part of the chart $chart, where the values belong under its own key"
  elif upgrade_release --dry-run; then
    manifest=$(printf '%s\n' "$output" | awk '/^NOTES:/ { exit } is_manifest; /^MANIFEST:/ { is_manifest = 1 }')
    manifest_has_new_id ||
      fail "the chart $chart $chart_version ignores these values. Put the new credentials in the release yourself, and then run \"$(this_script restart)\"" || return
    rendered=$manifest
    read_manifest "$revision" && changes_only_the_secret "$rendered" "$has_new_id" && return
  fi
  note "Add this to your own \"helm upgrade $release\" command:" "--values $(printf %q "$file")"
  note "Then run:" "$(this_script restart)"
  return 1
}

# find_revision old|new: sets $target_revision, if going there changes only the credentials.
find_revision() {
  local last side
  read_manifest "$last_revision" || return
  last=$manifest
  for target_revision in $revision $earlier_revision; do
    read_manifest "$target_revision" || return
    if manifest_has_new_id; then side=new; else side=old; fi
    [[ $side != "$1" ]] || { changes_only_the_secret "$last" yes; return; }
  done
  fail "the latest revisions of the Helm release $release do not have the $1 values"
}

roll_release_back() {
  find_revision "$1" && helm_in_namespace rollback "$release" "$target_revision" --timeout="${timeout}s"
}


# ---- Helm ----

# Prints the namespace, name and release of each Secret that Helm made and that has a client ID.
HELM_SECRETS_TEMPLATE='{{range .items}}{{$secret := .metadata}}{{with .data}}{{if .clientid}}{{with $secret.annotations -}}
{{$secret.namespace}} {{$secret.name}} {{index . "meta.helm.sh/release-name"}}
{{end}}{{end}}{{end}}{{end}}'

helm_in_namespace() { capture helm "$@" --kube-context="$context" --namespace="$namespace"; }

# Helm values name neither a release nor a namespace. This sets $release, $namespace and $secret.
find_release() {
  local scope=--all-namespaces found own_secret helm_secrets releases
  command -v helm >/dev/null || fail "Helm values need the program helm, which is not installed" || return
  [[ -z $namespace ]] || scope=--namespace=$namespace
  kube get secrets "$scope" --selector=app.kubernetes.io/managed-by=Helm --output=go-template="$HELM_SECRETS_TEMPLATE" || return
  helm_secrets=$output
  capture helm list --kube-context="$context" "$scope" --max=0 --no-headers || return
  releases=$(awk -F '[ ]*\t' '$6 ~ /^kubeturbo-/ { print $2, $1 }' <<<"$output")
  found=$(while read -r namespace own_secret release; do
    has_line "$releases" "$namespace $release" && [[ ${secret:-$own_secret} == "$own_secret" ]] &&
      echo "$namespace $own_secret $release"
  done <<<"$helm_secrets")
  # The release may not have made a Secret yet.
  [[ $found ]] || found=$(awk 'NF { print $1, "-", $2 }' <<<"$releases")
  [[ $found ]] || fail "no Helm release of Kubeturbo was found" || return
  [[ $found != *$'\n'* ]] || fail "several Helm releases match, so give this row a namespace and a secretName" || return

  read -r namespace own_secret release <<<"$found"
  if [[ $own_secret == - ]]; then
    helm_in_namespace get values "$release" --all --output=yaml || return
    own_secret=$(sed -n 's/^ *turbonomicCredentialsSecretName: *"*\([a-z0-9.-]*\).*/\1/p' <<<"$output")
  fi
  own_secret=${own_secret:-turbonomic-credentials}
  [[ -z $secret || $secret == "$own_secret" ]] ||
    fail "the Helm release $release uses the Secret $own_secret, so correct this row's secretName" || return
  secret=$own_secret
  read_history
}

# An upgrade builds on the last revision that was deployed, and so undoes any later one that failed.
# This sets that $revision, its $chart and $chart_version, and $has_failed_upgrade.
read_history() {
  local deployed
  helm_in_namespace history "$release" || return
  deployed=$(awk -F '[ ]*\t' '$3 == "deployed" { line = $1 " " $4 } END { print line }' <<<"$output")
  [[ $deployed =~ ^([0-9]+)\ (.+)-(v?[0-9]+\.[0-9]+\.[0-9]+.*)$ ]] ||
    fail "the Helm release $release has no deployed revision, so repair it first" || return
  revision=${BASH_REMATCH[1]} chart=${BASH_REMATCH[2]} chart_version=${BASH_REMATCH[3]}
  [[ $(awk '/^[0-9]/ { last = $1 } END { print last }' <<<"$output") == "$revision" ]] || has_failed_upgrade=yes
}

# An upgrade undoes whatever was changed by hand. Only names and images are shown, because the
# differences can contain passwords.
warn_of_manual_changes() {
  local differences changed
  helm_in_namespace get manifest "$release" --revision="$revision" || return
  differences=$(printf '%s\n' "$output" | KUBECTL_EXTERNAL_DIFF='diff -u -N' $cli --context="$context" --request-timeout=20s \
    diff --namespace="$namespace" --server-side --force-conflicts --filename=- 2>"$work/$job.error")
  (($? < 2)) || warn "the upgrade would undo any manual change to the release, and looking for one failed: $(cause_in "$work/$job.error")"
  changed=$(printf '%s\n' "$differences" | awk '
    /^\+\+\+ / { sub(/\t.*/, ""); sub(/.*[\/\\]/, ""); sub(/^[^A-Z]*/, ""); if (!/^Secret\./) printf " %s", $0 }
    /^- +(- )?image: [^ ]+$/ { printf " (now with the image %s)", $NF }')
  [[ -z $changed ]] || warn "the upgrade will undo manual changes, or fail on them:$changed. To keep them, add them to the values of the release first"
}

upgrade_release() {
  local source=("$chart" --repo="$repo")
  [[ $repo != oci://* ]] || source=("${repo%/}/$chart")
  [[ ! -e ${source[0]} ]] || fail "Helm could take ./$chart for the chart and ignore its version, so run this script from another folder" || return
  # The file goes in through standard input, because Helm splits a path at its commas.
  helm_in_namespace upgrade "$release" "${source[@]}" --version="$chart_version" --reuse-values \
    --timeout="${timeout}s" --values=- <"$file" || return
  has_failed_upgrade=
  read_secret || return
  [[ $has_new_id ]] || fail "the chart $chart $chart_version ignored the values, so use the format \"Kubernetes Secret\""
}

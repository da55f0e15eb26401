#!/usr/bin/env bash
# Switches Turbonomic probes to their new OAuth clients, and checks that each one has switched.
# Turbokeys wrote this script. It contains no secret, and it deletes no client and no Secret.
#
# Usage: bash rollout.sh COMMAND [OPTION...]
#
#   status     Only reads. Shows whether each probe has switched, and if not, why.
#   apply      Applies each file, then restarts the deployments that mount its Secret.
#   restart    Only restarts. Use it when Argo CD or Flux delivers the Secrets.
#
#   --yes                    Do not ask before making changes.
#   --timeout SECONDS        The limit for each wait. The default is 300.
#   --map CLUSTER=CONTEXT    Use this kubectl context for this cluster. You can repeat it.
#   --context CONTEXT        The context for clients without a cluster. The default is the current one.
#   --repo URL               The Helm chart repository. The default is IBM's.
#   --parallel NUMBER        How many clients to work on at once. The default is 20.
#
# A probe has switched when its Secret holds the new client ID, and every pod that mounts the Secret
# was created after that change and is ready. The exit code is 0 only when all probes have switched.

# shellcheck disable=SC2016 # The templates below are for kubectl, and not for the shell.
set -u

clusters=() namespaces=() secrets=() formats=() files=() ids=() names=() old_clients=()
client() {
  clusters+=("$1") namespaces+=("$2") secrets+=("$3") formats+=("$4")
  files+=("$5") ids+=("$6") names+=("$7") old_clients+=("$8")
}

# client CLUSTER NAMESPACE SECRET FORMAT FILE NEW_CLIENT_ID NEW_CLIENT_NAME OLD_CLIENT
# @CLIENTS@

# ---- Reading the cluster ----

# Prints the client ID in base64, the owners, the Helm release, and each time that the data was written.
SECRET_TEMPLATE='id:{{with .data}}{{or .clientid ""}}{{end}}
{{range .metadata.ownerReferences}}{{if eq .kind "SealedSecret"}}sealed {{end}}{{end -}}
{{range $key, $value := .metadata.labels}}{{if eq (print $key "=" $value) "app.kubernetes.io/managed-by=Helm"}}helm {{end}}{{end -}}
{{range $key, $value := .metadata.annotations}}{{if eq (print $key "=" $value) "sealedsecrets.bitnami.com/managed=true"}}adoptable {{end}}{{end}}
{{with .metadata.annotations}}{{or (index . "meta.helm.sh/release-name") ""}}{{end}}
{{range .metadata.managedFields}}{{$time := .time}}{{with .fieldsV1}}{{if or (index . "f:data") (index . "f:stringData")}}{{$time}}
{{end}}{{end}}{{end}}'

# Prints a line for each deployment and each running pod that mounts the Secret @SECRET@.
WORKLOAD_TEMPLATE='{{range .items}}{{$spec := .spec}}{{with .spec.template}}{{$spec = .spec}}{{end}}{{$mounts := false -}}
{{range $spec.volumes}}{{with .secret}}{{if eq (print .secretName) "@SECRET@"}}{{$mounts = true}}{{end}}{{end -}}
{{with .projected}}{{range .sources}}{{with .secret}}{{if eq (print .name) "@SECRET@"}}{{$mounts = true}}{{end}}{{end}}{{end}}{{end}}{{end -}}
{{if not $mounts}}{{else if eq .kind "Deployment"}}deployment {{.metadata.name}} {{.spec.replicas}}
{{else if not (eq (print .status.phase) "Succeeded" "Failed")}}{{$ready := "False" -}}
{{range .status.conditions}}{{if eq .type "Ready"}}{{$ready = .status}}{{end}}{{end -}}
pod {{.metadata.name}} {{.metadata.creationTimestamp}} {{$ready}} {{range .metadata.ownerReferences}}{{.name}}{{end}}
{{end}}{{end}}'

# Prints the namespace, name and release of each Secret that Helm made and that has a client ID.
HELM_SECRETS_TEMPLATE='{{range .items}}{{$secret := .metadata}}{{with .data}}{{if .clientid}}{{with $secret.annotations -}}
{{$secret.namespace}} {{$secret.name}} {{index . "meta.helm.sh/release-name"}}
{{end}}{{end}}{{end}}{{end}}'

# Every function that fails leaves its reason in $reason.
fail() {
  reason=$1
  return 1
}

# Runs a command, and leaves its output in $output. An error can quote the file that was applied,
# so the secret and any JSON are removed from it.
capture() {
  local message value
  output=$("$@" 2>"$work/$row.error") && return
  message=$(grep -v '^[[:space:]]*$' "$work/$row.error" | tail -n 1 | sed 's/{.*}/{...}/')
  value=$(sed -n 's/^ *client[sS]ecret: "\(.*\)"$/\1/p' "$file" 2>/dev/null)
  [[ -z $value ]] || message=${message//"$value"/[hidden]}
  fail "$1 failed: $message"
}

kube() { capture kubectl --context="$context" --request-timeout="${request_timeout}s" "$@"; }

read_secret() {
  local id_in_secret
  kube get secret "$secret" --namespace="$namespace" --ignore-not-found --show-managed-fields \
    --output=go-template="$SECRET_TEMPLATE" || return
  secret_exists=${output:+yes}
  { read -r id_in_secret; read -r owners; read -r owning_release; changed_at=$(sort | tail -n 1); } <<<"$output"
  has_new_id=
  [[ $id_in_secret != "id:$(printf %s "${ids[row]}" | base64 | tr -d '\n')" ]] || has_new_id=yes
}

secret_has_new_id() {
  read_secret || return
  [[ $secret_exists ]] || fail "the Secret does not exist" || return
  [[ $has_new_id ]] || fail "the Secret does not hold the new client ID"
}

# Leaves the deployments that mount the Secret in $deployments, and those with an old pod in $outdated.
read_workloads() {
  local kind name value is_ready replica_set
  deployments='' outdated='' old_pod='' unready_pod='' wanted_pods=0 new_pods=0
  kube get deployments,pods --namespace="$namespace" --output=go-template="${WORKLOAD_TEMPLATE//@SECRET@/$secret}" || return
  while read -r kind name value is_ready replica_set; do
    if [[ $kind == deployment ]]; then
      deployments+=" $name"
      wanted_pods=$((wanted_pods + value))
    elif [[ $kind == pod && $value > $changed_at ]]; then
      new_pods=$((new_pods + 1))
      [[ $is_ready == True ]] || unready_pod=$name
    elif [[ $kind == pod ]]; then
      old_pod=$name
      # A ReplicaSet has its deployment's name, followed by a hash.
      name=${replica_set%-*}
      [[ "$deployments " != *" $name "* || "$outdated " == *" $name "* ]] || outdated+=" $name"
    fi
  done <<<"$output"
}

has_switched() {
  secret_has_new_id && read_workloads || return
  [[ $deployments ]] || fail "no deployment mounts the Secret" || return
  [[ $changed_at ]] || fail "the cluster does not record when the Secret changed" || return
  [[ -z $old_pod ]] || fail "the pod $old_pod was created before the Secret changed" || return
  [[ -z $unready_pod ]] || fail "the pod $unready_pod is not ready" || return
  ((wanted_pods > 0)) || fail "the deployments that mount the Secret are scaled to zero" || return
  ((new_pods >= wanted_pods)) || fail "only $new_pods of $wanted_pods pods exist"
}

# Helm values name neither a release nor a namespace. This sets $release, $namespace and $secret.
find_release() {
  local scope=--all-namespaces found own_secret
  command -v helm >/dev/null || fail "Helm values need the program helm, which is not installed" || return
  [[ -z $namespace ]] || scope=--namespace=$namespace
  kube get secrets "$scope" --selector=app.kubernetes.io/managed-by=Helm --output=go-template="$HELM_SECRETS_TEMPLATE" || return
  local helm_secrets=$output releases
  capture helm list --kube-context="$context" "$scope" --no-headers || return
  # A line of $releases has the namespace, name and chart of a release of Kubeturbo.
  releases=$(awk -F '[ ]*\t' '$6 ~ /^kubeturbo-/ { print $2, $1, $6 }' <<<"$output")
  found=$(while read -r namespace own_secret release; do
    [[ $'\n'$releases == *$'\n'"$namespace $release "* && ${secret:-$own_secret} == "$own_secret" ]] &&
      echo "$namespace $own_secret $release"
  done <<<"$helm_secrets")
  # The release may not have made a Secret yet.
  [[ $found ]] || found=$(awk 'NF { print $1, "-", $2 }' <<<"$releases")
  [[ $found ]] || fail "no Helm release of Kubeturbo was found" || return
  [[ $found != *$'\n'* ]] || fail "several Helm releases match, so give this row a namespace and a secretName" || return

  read -r namespace own_secret release <<<"$found"
  if [[ $own_secret == - ]]; then
    capture helm get values "$release" --kube-context="$context" --namespace="$namespace" --all --output=yaml || return
    own_secret=$(sed -n 's/^ *turbonomicCredentialsSecretName: *"*\([a-z0-9.-]*\).*/\1/p' <<<"$output")
  fi
  own_secret=${own_secret:-turbonomic-credentials}
  [[ -z $secret || $secret == "$own_secret" ]] ||
    fail "the Helm release $release uses the Secret $own_secret, so correct this row's secretName" || return
  secret=$own_secret

  found=$(awk -v wanted="$namespace $release" '$1 " " $2 == wanted { print $3 }' <<<"$releases")
  [[ $found =~ ^(.+)-(v?[0-9]+\.[0-9]+\.[0-9]+.*)$ ]] || fail "Helm lists no chart for the release $release" || return
  chart=${BASH_REMATCH[1]} chart_version=${BASH_REMATCH[2]}
}

# The owner of a Secret would put the old credentials back later, so only its own format may be used.
check_owner() {
  local helm_owner="Helm${owning_release:+ (the release $owning_release)}"
  if [[ $owners == *sealed* ]]; then
    [[ $format == sealed ]] || fail 'a SealedSecret owns the Secret, so use the format "Sealed Secret"'
  elif [[ $owners == *helm* ]]; then
    [[ $format == helm ]] || fail "$helm_owner owns the Secret, so use the format \"Helm values\""
  elif [[ $secret_exists ]]; then
    [[ $format != helm ]] || fail 'Helm does not own the Secret, so use the format "Kubernetes Secret"'
  fi
}

# The Sealed Secrets controller overwrites a Secret that was made by hand only if it has an annotation.
needs_annotation() { [[ $format == sealed && $secret_exists && $owners != *sealed* && $owners != *adoptable* ]]; }

# ---- The steps for one client ----

# Only reads. Sets $state to switched, pending or failed, and $changes to what the command would do.
inspect() {
  state=failed
  [[ $context ]] || fail "kubectl has no context for this cluster, so add one or use $([[ ${clusters[row]} ]] && echo --map || echo --context)" || return
  [[ $format != helm ]] || find_release || return
  secret_exists='' owners='' deployments=''
  has_switched && state=switched && return
  [[ $reason != "kubectl failed"* ]] || return
  local why_not=$reason

  if [[ $has_new_id ]]; then
    [[ $outdated ]] && changes="restart$outdated" || changes="wait for the pods"
    [[ $deployments ]] && ((wanted_pods > 0)) || return
  else
    changes="wait for the Secret"
    if [[ $command != restart ]]; then
      check_owner || return
      changes="apply ${files[row]}"
      [[ $format != helm ]] || changes="upgrade the Helm release $release ($chart $chart_version) with ${files[row]}"
      ! needs_annotation || changes="let the Sealed Secrets controller take over the Secret, $changes"
    fi
    [[ $command != apply || -r $file ]] || fail "the file ${files[row]} is missing" || return
    read_workloads || return
    changes+=${deployments:+, then restart$deployments}
  fi
  state=pending reason=$why_not
}

deliver() {
  read_secret || return
  [[ -z $has_new_id ]] || return 0
  check_owner || return
  if needs_annotation; then
    kube annotate secret "$secret" --namespace="$namespace" --overwrite sealedsecrets.bitnami.com/managed=true || return
  fi
  # The file goes in through standard input, because both programs split a path at its commas.
  if [[ $format != helm ]]; then
    kube apply --filename=- <"$file"
    return
  fi
  capture helm upgrade "$release" "$chart" --kube-context="$context" --namespace="$namespace" \
    --repo="$repo" --version="$chart_version" --reuse-values --timeout="${timeout}s" --values=- <"$file" || return
  read_secret || return
  [[ $has_new_id ]] || fail "the chart $chart $chart_version ignored the values, so use the format \"Kubernetes Secret\""
}

wait_until() {
  local deadline=$((SECONDS + timeout))
  until "$1"; do
    ((SECONDS < deadline)) || fail "after $timeout s, $reason" || return
    sleep 1
  done
}

switch() {
  local name
  state=failed
  [[ $command != apply ]] || deliver || return
  wait_until secret_has_new_id || return
  # The cluster's times are in whole seconds, and a new pod must be later than the Secret.
  sleep 1
  read_workloads || return
  [[ $deployments ]] || fail "no deployment mounts the Secret" || return
  for name in $outdated; do
    kube rollout restart "deployment/$name" --namespace="$namespace" || return
  done
  wait_until has_switched && state=switched
}

# Argo CD or Flux may have put the old Secret back while the other clients were switching.
check_again() { has_switched || state=failed; }

# ---- Working on all clients ----

# Each client is worked on in a subshell, which leaves these variables in a file.
save_row() {
  local name
  for name in context namespace secret release chart chart_version state reason changes; do
    printf '%s=%q\n' "$name" "${!name}"
  done >"$work/$row"
}

load_row() {
  format=${formats[row]} file=$folder/${files[row]}
  # shellcheck disable=SC1090 # save_row wrote this file.
  source "$work/$row"
}

# for_each_row STATE STEP: runs the step for each client that is in that state.
for_each_row() {
  for row in "${!ids[@]}"; do
    load_row
    [[ $state == "$1" ]] || continue
    while (($(jobs -pr | wc -l) >= parallel)); do sleep 0.1; done
    {
      "$2"
      save_row
      [[ $2 != switch ]] || printf '.' >&2
    } </dev/null &
  done
  wait
}

lower_case() { printf %s "$1" | tr '[:upper:]' '[:lower:]'; }

# Prints the context of a cluster, or nothing. The current context is never a fallback for a cluster.
context_of() {
  local cluster mapping wanted=${1:-$default_context} matches
  cluster=$(lower_case "$1")
  for mapping in ${mappings[@]+"${mappings[@]}"}; do
    [[ -z $1 || $(lower_case "$mapping") != "$cluster="* ]] || wanted=${mapping:${#1}+1}
  done
  [[ $wanted && $wanted != *$'\n'* ]] || return 0
  grep -Fx -e "$wanted" <<<"$contexts" && return
  matches=$(grep -Fxi -e "$wanted" <<<"$contexts")
  [[ $matches == *$'\n'* ]] || printf %s "$matches"
}

# Two clients with one Secret would overwrite each other.
refuse_shared_secrets() {
  local places=() shared
  for row in "${!ids[@]}"; do
    load_row
    places[row]="$context $namespace/$secret"
  done
  shared=$(printf '%s\n' "${places[@]}" | sort | uniq -d)
  for row in "${!ids[@]}"; do
    load_row
    if [[ $state == pending && $'\n'$shared$'\n' == *$'\n'"${places[row]}"$'\n'* ]]; then
      state=failed reason="another client has the same Secret, so give each row its own cluster, namespace or secretName"
      save_row
    fi
  done
}

describe_row() { printf '%s %s/%s (%s)' "${clusters[row]:-${context:--}}" "${namespace:-?}" "${secret:-?}" "${names[row]}"; }

# Fails if there is nothing to change.
show_changes() {
  local has_changes=
  for row in "${!ids[@]}"; do
    load_row
    case $state in
      pending) has_changes=yes && printf '%s: in the context %s, %s\n' "$(describe_row)" "$context" "$changes" ;;
      failed) printf '%s: skip, because %s\n' "$(describe_row)" "$reason" ;;
    esac
  done >"$work/changes"
  [[ $has_changes ]] && echo "This will:" && sed 's/^/  /' "$work/changes"
}

confirm() {
  local answer
  [[ -z $is_confirmed ]] || return 0
  [[ -t 0 ]] || stop "Nothing was changed, because there is no terminal to ask on. Add --yes to go ahead."
  read -r -p "Continue? [y/N] " answer
  [[ $answer == [yY] || $answer == [yY][eE][sS] ]] || stop "Nothing was changed."
}

show_status() {
  local switched=0 deletable='' unfinished=''
  for row in "${!ids[@]}"; do
    load_row
    if [[ $state == switched ]]; then
      printf '%s: switched\n' "$(describe_row)"
      switched=$((switched + 1))
      deletable+=${old_clients[row]:+"  ${old_clients[row]}"$'\n'}
    else
      printf '%s: NOT switched: %s\n' "$(describe_row)" "$reason"
      unfinished+="  ${clusters[row]:-${context:--}}"$'\n'
    fi
  done
  printf '\n%s of %s have switched.\n' "$switched" "${#ids[@]}"
  [[ -z $unfinished ]] || printf '\nThese clusters are not finished. Running this script again is safe.\n%s\n' "$(printf %s "$unfinished" | sort -u)"
  if [[ $deletable ]]; then
    printf '\nYou can now delete these old clients, unless something else also uses them:\n%s' "$deletable"
    echo 'In Turbokeys, open Clients, filter by "Has a replacement", tick these, and choose "Delete selected".'
  fi
  [[ -z $unfinished ]]
}

# ---- The command line ----

stop() {
  printf '%s\n' "$1" >&2
  exit "${2:-1}"
}

usage() { sed -n '2,/^$/s/^# \{0,1\}//p' <"$0"; }

read_arguments() {
  command='' is_confirmed='' timeout=300 parallel=20 mappings=() default_context=''
  repo=https://ibm.github.io/turbonomic-container-platform
  while (($#)); do
    case $1 in
      status | apply | restart) command=$1 ;;
      -y | --yes) is_confirmed=yes ;;
      -h | --help) usage && exit ;;
      --timeout=* | --map=* | --context=* | --repo=* | --parallel=*) set -- "$1" "${1%%=*}" "${1#*=}" "${@:2}" ;;
      --timeout | --map | --context | --repo | --parallel)
        (($# > 1)) || stop "The option $1 needs a value." 2
        case $1 in
          --timeout) timeout=$2 ;;
          --map) mappings+=("$2") ;;
          --context) default_context=$2 ;;
          --repo) repo=$2 ;;
          --parallel) parallel=$2 ;;
        esac
        shift
        ;;
      *) stop "Unknown argument: $1. Run this script with --help." 2 ;;
    esac
    shift
  done
  [[ $command ]] || stop "$(usage)" 2
  [[ $timeout =~ ^[1-9][0-9]{0,5}$ ]] || stop "--timeout needs a number of seconds, such as 300." 2
  [[ $parallel =~ ^[1-9][0-9]{0,2}$ ]] || stop "--parallel needs a number from 1 to 999." 2
  request_timeout=$((timeout < 20 ? timeout : 20))

  local mapping cluster
  for mapping in ${mappings[@]+"${mappings[@]}"}; do
    for cluster in "${clusters[@]}"; do
      [[ -z $cluster || $(lower_case "$mapping") != "$(lower_case "$cluster")="?* ]] || continue 2
    done
    stop "--map $mapping must be CLUSTER=CONTEXT, with a cluster from the top of this script." 2
  done
}

main() {
  read_arguments "$@"
  command -v kubectl >/dev/null || stop "This script needs the program kubectl, which is not installed."
  contexts=$(kubectl config get-contexts --output=name) || exit
  [[ $default_context ]] || default_context=$(kubectl config current-context 2>/dev/null)
  folder=$(dirname -- "$0")
  work=$(mktemp -d) || exit
  trap 'rm -rf "$work"' EXIT
  trap 'jobs -p | xargs kill 2>/dev/null; exit 130' INT TERM

  for row in "${!ids[@]}"; do
    context=$(context_of "${clusters[row]}") namespace=${namespaces[row]} secret=${secrets[row]}
    release='' chart='' chart_version='' state=new reason='' changes=''
    save_row
  done
  for_each_row new inspect
  refuse_shared_secrets
  if [[ $command != status ]] && show_changes; then
    confirm
    for_each_row pending switch
    for_each_row switched check_again
    printf '\n\n' >&2
  fi
  show_status
}

main "$@"

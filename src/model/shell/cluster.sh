
# ---- Talking to clusters ----

# In other locales, macOS can treat different names as equal. Git Bash must not rewrite arguments.
export LC_ALL=C MSYS_NO_PATHCONV=1

stop() {
  printf '%s\n' "$1" >&2
  exit "${2:-1}"
}

usage() { sed -n '2,/^$/s/^# \{0,1\}//p' <"$0"; }

# Every function that fails leaves its reason in $reason.
fail() {
  reason=$1
  return 1
}

has_line() { [[ $'\n'$1$'\n' == *$'\n'"$2"$'\n'* ]]; }

lower_case() { printf %s "$1" | tr '[:upper:]' '[:lower:]'; }

# Sets $cli, $contexts and $work, and checks the options that every command has.
start() {
  [[ $timeout =~ ^[1-9][0-9]{0,5}$ ]] || stop "--timeout needs a number of seconds, such as 60." 2
  [[ $parallel =~ ^[1-9][0-9]{0,2}$ ]] || stop "--parallel needs a number from 1 to 999." 2
  cli=kubectl
  command -v kubectl >/dev/null || cli=oc
  command -v $cli >/dev/null || stop "This script needs the program kubectl or oc, and neither is installed."
  contexts=$($cli config get-contexts --output=name) || exit
  work=$(mktemp -d) || exit
  job=main hidden_values=()
  trap 'rm -rf "$work"' EXIT
  trap interrupt HUP INT TERM
}

interrupt() {
  local group
  for group in $(jobs -p); do kill -- "-$group" 2>/dev/null; done
  exit 130
}

# in_background NAME COMMAND...: waits for a free place first. The job gets its own process group, so
# that an interruption also stops the programs that it has started.
in_background() {
  while (($(jobs -pr | wc -l) >= parallel)); do sleep 0.1; done
  set -m
  job=$1
  "${@:2}" </dev/null &
  set +m
}

# Prints the line of an error that gives its cause. An error can quote an object, so this removes
# any JSON, the password in any address, and each of $hidden_values.
cause_in() {
  local line value
  line=$(awk '
    /^([EWI][0-9][0-9][0-9][0-9] |Warning:|WARNING:|level=WARN|[ \t]*$)/ { next }
    /^([Ee]rror|The connection|Unable to)/ { cause = $0; exit }
    !cause { cause = $0 }
    END { print cause }' "$1")
  for value in ${hidden_values[@]+"${hidden_values[@]}"}; do line=${line//"$value"/[hidden]}; done
  [[ $line != *"executing template"* ]] || line="the response could not be read"
  sed 's/{.*}/{...}/; s/map\[.*\]/[...]/; s|://[^/ ]*@|://|g' <<<"$line"
}

# Runs a command, and leaves its output in $output. A template that fails prints the whole object,
# with its secrets, so the output of a failure is dropped.
capture() {
  output=$("$@" 2>"$work/$job.error") && return
  output=
  fail "$1 failed: $(cause_in "$work/$job.error")"
}

kube() { capture "$cli" --context="$context" --request-timeout="$((timeout < 20 ? timeout : 20))s" "$@"; }

# Sign-in plugins need the terminal, and fail if several run at once. So each context is contacted
# once in the foreground. Any other failure is left for the real requests to report.
sign_in() {
  local error=$work/sign-in.error
  $cli --context="$context" --request-timeout=5s get --raw /version 2>&1 >"$work/version" | tee "$error" >&2
  [[ -s $work/version ]] || ! grep -qE 'getting credentials|refresh token|auth provider' "$error" ||
    fail "signing in failed: $(cause_in "$error")"
}

# Prints a Secret's marks on one line, then the times at which its credentials were written, then
# its client ID. The values of annotations are left out, because one of them can hold the secret.
SECRET_TEMPLATE='uid:{{.metadata.uid}} {{range .metadata.ownerReferences}}owner:{{.kind}}/{{.name}} {{end -}}
{{range $key, $value := .metadata.labels}}{{$key}}={{$value}} {{end -}}
{{range $key, $value := .metadata.annotations}}{{$key}}={{if eq $key "meta.helm.sh/release-name" "sealedsecrets.bitnami.com/managed"}}{{urlquery $value}}{{end}} {{end -}}
{{range .metadata.managedFields}}{{with .manager}}manager:{{urlquery .}} {{end}}{{end}}
{{range .metadata.managedFields}}{{$entry := .}}{{with .fieldsV1}}{{with or (index . "f:data") (index . "f:stringData") -}}
{{range $key, $_ := .}}{{if eq $key "f:clientid" "f:clientsecret"}}{{with $entry.time}}{{.}} {{end}}{{end}}{{end}}{{end}}{{end}}{{end}}
{{with .data}}{{with .clientid}}{{base64decode .}}{{end}}{{end}}'

# read_object KIND: reads the Secret or SealedSecret called $secret. Sets $marks, which is empty if
# there is none, and $changed_at and $held_id.
read_object() {
  local time times
  kube get "$1" "$secret" --namespace="$namespace" --ignore-not-found --show-managed-fields \
    --output=go-template="$SECRET_TEMPLATE" || return
  { read -r marks; read -r times; IFS= read -r -d '' held_id; } <<<"$output"
  changed_at=
  for time in $times; do [[ $time < $changed_at ]] || changed_at=$time; done
  # A probe ignores the white space around the ID.
  held_id=${held_id#"${held_id%%[![:space:]]*}"}
  held_id=${held_id%"${held_id##*[![:space:]]}"}
}

has_mark() { [[ " $marks " == *" $1"* ]]; }

# From $marks, sets $owner to whatever would undo a change to the object, and $gitops to Argo CD or Flux.
find_owner() {
  local mark controller=
  gitops=
  if has_mark argocd.argoproj.io/tracking-id= || has_mark argocd.argoproj.io/instance= || has_mark "manager:argocd-controller "; then
    gitops="Argo CD"
  elif has_mark kustomize.toolkit.fluxcd.io/name= || has_mark helm.toolkit.fluxcd.io/name=; then
    gitops=Flux
  fi
  for mark in $marks; do
    [[ $mark != owner:* || $mark == owner:SealedSecret/* ]] || controller=${mark#owner:}
  done
  if [[ $controller == ExternalSecret/* ]] || has_mark reconcile.external-secrets.io/; then
    owner="External Secrets"
  elif [[ $controller == Vault*Secret/* ]]; then
    owner="Vault Secrets Operator"
  elif [[ $controller ]]; then
    owner=$controller
  elif has_mark owner:SealedSecret/ || has_mark "sealedsecrets.bitnami.com/managed=true "; then
    owner="Sealed Secrets"
  elif [[ $gitops ]]; then
    owner=$gitops
  elif has_mark meta.helm.sh/release-name=; then
    owner=Helm
  elif has_mark "app.kubernetes.io/managed-by=Helm "; then
    owner="Helm without a release"
  else
    owner=
  fi
}

# Defines "probes", which prints a word for each container of a pod that mounts something where
# probes read their credentials: probe:CONTAINER:SECRET:CONFIGMAP,CONFIGMAP,
# SECRET is empty if the volume renames keys or joins Secrets, because the probe may then read any key.
PROBES_TEMPLATE='{{define "probes"}}{{$volumes := .volumes}}{{range $container := .containers}}{{range $mount := .volumeMounts -}}
{{if eq $mount.mountPath "/etc/turbonomic-credentials" "/etc/turbonomic-credentials/"}} probe:{{$container.name}}:
{{- range $volumes}}{{if eq .name $mount.name}}{{$source := .secret}}{{$is_plain := true -}}
{{with .projected}}{{range .sources}}{{with .secret}}{{if $source}}{{$is_plain = false}}{{end}}{{$source = .}}{{end}}{{end}}{{end -}}
{{with $source}}{{range .items}}{{if ne .key .path}}{{$is_plain = false}}{{end}}{{end -}}
{{if $is_plain}}{{or .secretName .name ""}}{{end}}{{end}}{{end}}{{end}}:
{{- range $other := $container.volumeMounts}}{{range $volumes}}{{if eq .name $other.name}}{{with .configMap}}{{.name}},{{end}}{{end}}{{end}}{{end -}}
{{end}}{{end}}{{end}}{{end}}'

# Prints three strings from the JSON in the ConfigMap of a probe. The same JSON can hold passwords,
# so the template searches it, and the rest never reaches this script.
CONFIG_TEMPLATE='{{define "string"}}{{with .}}{{if not (eq (slice . 0 1) "\"" "\n")}}{{slice . 0 1}}{{template "string" slice . 1}}{{end}}{{end}}{{end -}}
{{define "value"}}{{with .}}{{if eq (slice . 0 1) "\""}}{{template "string" slice . 1 -}}
{{else if eq (slice . 0 1) ":" " " "\t" "\r" "\n"}}{{template "value" slice . 1}}{{end}}{{end}}{{end -}}
{{define "search"}}{{if gt (len .) 13 -}}
{{if eq (slice . 0 13) "\"turboServer\""}}address {{template "value" slice . 13}}{{"\n"}}{{end -}}
{{if eq (slice . 0 12) "\"targetName\""}}target {{template "value" slice . 12}}{{"\n"}}{{end -}}
{{if eq (slice . 0 10) "\"clientId\""}}id {{template "value" slice . 10}}{{"\n"}}{{end -}}
{{template "search" slice . 1}}{{end}}{{end -}}
{{with .data}}{{with index . "turbo.config"}}kind Kubeturbo{{"\n"}}{{template "search" .}}{{end -}}
{{with index . "turbodif-config.json"}}kind Prometurbo{{"\n"}}{{template "search" .}}{{end}}{{end}}'

# read_config CONFIGMAP,CONFIGMAP,: sets $kind, $address, $target and $configured_id.
read_config() {
  local name key value
  kind='' address='' target='' configured_id=''
  for name in ${1//,/ }; do
    kube get configmap "$name" --namespace="$namespace" --ignore-not-found --output=go-template="$CONFIG_TEMPLATE" || return
    while read -r key value; do
      case $key in
        kind) kind=$value ;;
        address) address=${address:-${value//\\/}} ;;
        target) target=${target:-$value} ;;
        id) configured_id=${configured_id:-$value} ;;
      esac
    done <<<"$output"
    [[ -z $kind ]] || break
  done
  # An address can have a password before its host, or in its query. If it could be either, no part is safe.
  if [[ $address == *[?#]*@* ]]; then
    address=''
    fail "the probe's address is ambiguous, because it has an @ after a ? or #"
    return
  fi
  [[ $address != *@* ]] || address=https://${address##*@}
  address=${address%%[?#]*}
}

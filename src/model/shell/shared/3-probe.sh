
# ---- Recognising a probe ----

# Defines "probes", which prints a word for each probe in a pod: probe:CONTAINER:SECRET:CONFIGMAP,CONFIGMAP,
# A probe is a container that mounts something where probes read their credentials, or that has
# Kubeturbo's argument. SECRET is "-" if it has no such mount. SECRET is empty if the volume renames
# keys or joins Secrets, because the probe may then read any key.
PROBES_TEMPLATE='{{define "probes"}}{{$volumes := .volumes}}{{range $container := .containers}}{{$is_probe := false}}{{range $mount := .volumeMounts -}}
{{if eq $mount.mountPath "/etc/turbonomic-credentials" "/etc/turbonomic-credentials/"}}{{$is_probe = true}} probe:{{$container.name}}:
{{- range $volumes}}{{if eq .name $mount.name}}{{$source := .secret}}{{$is_plain := true -}}
{{with .projected}}{{range .sources}}{{with .secret}}{{if $source}}{{$is_plain = false}}{{end}}{{$source = .}}{{end}}{{end}}{{end -}}
{{with $source}}{{range .items}}{{if ne .key .path}}{{$is_plain = false}}{{end}}{{end -}}
{{if $is_plain}}{{or .secretName .name ""}}{{end}}{{end}}{{end}}{{end}}{{end}}{{end -}}
{{range .args}}{{if and (not $is_probe) (eq (printf "%.13s" .) "--turboconfig")}}{{$is_probe = true}} probe:{{$container.name}}:-{{end}}{{end -}}
{{if $is_probe}}:{{range $other := .volumeMounts}}{{range $volumes}}{{if eq .name $other.name}}{{with .configMap}}{{.name}},{{end}}{{end}}{{end}}{{end -}}
{{end}}{{end}}{{end}}'

# Prints three strings from the JSON in the ConfigMap of a probe, and whether it has a password.
# The template searches it, and the rest never reaches this script.
CONFIG_TEMPLATE='{{define "string"}}{{with .}}{{if not (eq (slice . 0 1) "\"" "\n")}}{{slice . 0 1}}{{template "string" slice . 1}}{{end}}{{end}}{{end -}}
{{define "value"}}{{with .}}{{if eq (slice . 0 1) "\""}}{{template "string" slice . 1 -}}
{{else if eq (slice . 0 1) ":" " " "\t" "\r" "\n"}}{{template "value" slice . 1}}{{end}}{{end}}{{end -}}
{{define "search"}}{{if gt (len .) 13 -}}
{{if eq (slice . 0 13) "\"turboServer\""}}address {{template "value" slice . 13}}{{"\n"}}{{end -}}
{{if eq (slice . 0 12) "\"targetName\""}}target {{template "value" slice . 12}}{{"\n"}}{{end -}}
{{if eq (slice . 0 10) "\"clientId\""}}id {{template "value" slice . 10}}{{"\n"}}{{end -}}
{{if eq (slice . 0 13) "\"opsManagerPa"}}password{{"\n"}}{{end -}}
{{template "search" slice . 1}}{{end}}{{end -}}
{{with .data}}{{with index . "turbo.config"}}kind Kubeturbo{{"\n"}}{{template "search" .}}{{end -}}
{{with index . "turbodif-config.json"}}kind Prometurbo{{"\n"}}{{template "search" .}}{{end}}{{end}}'

# read_config CONFIGMAP,CONFIGMAP,: sets $kind, $address, $target, $configured_id and $has_configured_password.
# shellcheck disable=SC2034 # Not every script needs all of them.
read_config() {
  local name key value
  kind='' address='' target='' configured_id='' has_configured_password=''
  for name in ${1//,/ }; do
    kube get configmap "$name" --namespace="$namespace" --ignore-not-found --output=go-template="$CONFIG_TEMPLATE" || return
    while read -r key value; do
      case $key in
        kind) kind=$value ;;
        address) address=${address:-${value//\\/}} ;;
        target) target=${target:-$value} ;;
        password) has_configured_password=yes ;;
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

uses_secure_client() { [[ ${address%/} == */topology-processor ]]; }

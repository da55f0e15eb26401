
# ---- Reading a Secret ----

# Prints a Secret's marks on one line, then the times at which its credentials were written, then
# its client ID. An annotation can hold the secret, so the only values are those of known names.
# Each key has the mark key:NAME. Unless it is empty, it also has filled:NAME, and an ID has id:NAME=ID.
# A SealedSecret gets the same marks, with its encrypted ID.
SECRET_TEMPLATE='{{define "keys"}}{{range $key, $value := .}}key:{{$key}} {{if $value}}filled:{{$key}} {{end}}{{end}}{{end -}}
uid:{{.metadata.uid}} version:{{.metadata.resourceVersion}} {{range .metadata.ownerReferences}}owner:{{.kind}}/{{.name}} {{end -}}
{{range $key, $value := .metadata.labels}}{{$key}}={{$value}} {{end -}}
{{range $key, $value := .metadata.annotations}}{{$key}}={{if eq $key "meta.helm.sh/release-name" "sealedsecrets.bitnami.com/managed"}}{{urlquery $value}}{{end}} {{end -}}
{{range .metadata.managedFields}}{{if not .subresource}}{{with .manager}}manager:{{urlquery .}} {{end}}{{end}}{{end -}}
{{with .data}}has:/data {{template "keys" .}}{{range $key, $value := .}}{{if eq $key "clientid" "previous-clientid" -}}
{{with $value}}id:{{$key}}={{base64decode . | urlquery}} {{end}}{{end}}{{end}}{{end -}}
{{with .spec}}{{with .encryptedData}}{{template "keys" .}}{{with .clientid}}id:clientid={{.}} {{end}}{{end -}}
{{with $.metadata.annotations}}has:/metadata/annotations {{template "keys" .}}{{with index . "previous-clientid"}}id:previous-clientid={{.}} {{end}}{{end}}{{end}}
{{range .metadata.managedFields}}{{$entry := .}}{{with .fieldsV1}}{{with or (index . "f:data") (index . "f:stringData") -}}
{{range $key, $_ := .}}{{if eq $key "f:clientid" "f:clientsecret"}}{{with $entry.time}}{{.}} {{end}}{{end}}{{end}}{{end}}{{end}}{{end}}
{{with .data}}{{with .clientid}}{{base64decode .}}{{end}}{{end}}'

# read_object KIND: reads the Secret or SealedSecret called $secret.
read_object() {
  kube get "$1" "$secret" --namespace="$namespace" --ignore-not-found --show-managed-fields \
    --output=go-template="$SECRET_TEMPLATE" && parse_object
}

# From $output, sets $marks, which is empty if there is no object, and $changed_at and $held_id.
parse_object() {
  local time times
  { read -r marks; read -r times; IFS= read -r -d '' held_id; } <<<"$output"
  changed_at=
  for time in $times; do [[ $time < $changed_at ]] || changed_at=$time; done
  # A probe ignores the white space around the ID.
  held_id=${held_id#"${held_id%%[![:space:]]*}"}
  held_id=${held_id%"${held_id##*[![:space:]]}"}
}

has_mark() { [[ " $marks " == *" $1"* ]]; }

# value_after PREFIX MARKS
value_after() { [[ " $2" =~ \ "$1"([^ ]*) ]] && printf %s "${BASH_REMATCH[1]}"; }

# From $marks, sets $owner to whatever would undo a change to the object, and $gitops to Argo CD or Flux.
# No list of owners is complete, so any $writer but a person's tools counts as one.
find_owner() {
  local mark controller=
  gitops='' writer=''
  if has_mark argocd.argoproj.io/tracking-id= || has_mark argocd.argoproj.io/instance= || has_mark "manager:argocd-controller "; then
    gitops="Argo CD"
  elif has_mark kustomize.toolkit.fluxcd.io/name= || has_mark helm.toolkit.fluxcd.io/name=; then
    gitops=Flux
  fi
  for mark in $marks; do
    case $mark in
      owner:SealedSecret/*) ;;
      owner:*) controller=${mark#owner:} ;;
      reflector.v1.k8s.emberstack.com/*) writer=Reflector ;;
      generate.kyverno.io/*) writer=Kyverno ;;
      # Mozilla is OpenShift's console, node-fetch is Lens, and before-first-apply stands for none.
      manager:kubectl | manager:kubectl-* | manager:Mozilla | manager:node-fetch | manager:before-first-apply) ;;
      manager:helm) has_mark meta.helm.sh/release-name= || writer=${writer:-helm} ;;
      manager:*) writer=${writer:-${mark#manager:}} ;;
    esac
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
    owner=$writer
  fi
}


# ---- Keeping the old values ----
# They stay in the cluster, so that they survive a crash and never reach this script. A Secret keeps
# them in further keys, such as previous-clientid, and a SealedSecret in annotations of the same names.
# An empty value stands for a key that was absent. Each change is one JSON patch, which is atomic.
#
#   previous    What the first unfinished switch found.
#   interim     What a later switch found, while "previous" was still kept.
#   withdrawn   The new values, while the probe tries the old ones again.

SLOTS='previous interim withdrawn'
SEALED_SECRETS=sealedsecrets.bitnami.com
LAST_APPLIED=kubectl.kubernetes.io/last-applied-configuration

# Each of these two begins a patch.
in_secret() { object=secret facts=$marks current=/data kept=/data steps=''; }
in_sealed_secret() { object=$SEALED_SECRETS facts=$sealed_marks current=/spec/encryptedData kept=/metadata/annotations steps=''; }

has_slot() { has_word "$facts" "key:$1-clientid"; }

# find_slot SLOT...: begins a patch of the object that has one of them, and sets $slot.
find_slot() {
  local begin
  for begin in in_sealed_secret in_secret; do
    $begin
    for slot; do ! has_slot "$slot" || return 0; done
  done
  return 1
}

# step OPERATION PATH [NAME JSON]
step() { steps+=",{\"op\":\"$1\",\"path\":\"$2\"${3:+,\"$3\":$4}}"; }

remove_annotation() { [[ " $facts" != *" $1="* ]] || step remove "/metadata/annotations/${1/\//~1}"; }

# transfer copy|move FROM TO: each is the start of a path. An absent key becomes an empty one.
transfer() {
  local key
  for key in clientid clientsecret; do
    if has_word "$facts" "key:${2##*/}$key"; then step "$1" "$3$key" from "\"$2$key\""; else step add "$3$key" value '""'; fi
  done
}

drop_slots() {
  local name key
  for name; do
    for key in clientid clientsecret; do ! has_word "$facts" "key:$name-$key" || step remove "$kept/$name-$key"; done
  done
}

# swap_in SLOT OTHER_SLOT: moves the current values to OTHER_SLOT, unless that is in use.
swap_in() {
  local key
  has_slot "$2" || transfer copy "$current/" "$kept/$2-"
  transfer move "$kept/$1-" "$current/"
  for key in clientid clientsecret; do has_word "$facts" "filled:$1-$key" || step remove "$current/$key"; done
}

# patch_object OPTION...: also reads the result.
patch_object() {
  kube patch "$object" "$secret" --namespace="$namespace" --show-managed-fields --output=go-template="$SECRET_TEMPLATE" "$@" || return
  if [[ $object == secret ]]; then parse_object && note_secret; else parse_sealed_secret; fi
}

# send_steps FIELD_MANAGER: fails if the object has changed since it was read. A manager's time shows
# when probes last needed a restart, so a change to the slots alone has a manager of its own.
send_steps() {
  patch_object --field-manager="$1" --type=json \
    --patch="[{\"op\":\"test\",\"path\":\"/metadata/resourceVersion\",\"value\":\"$(value_after version: "$facts")\"}$steps]"
}

parse_sealed_secret() {
  local marks changed_at held_id
  parse_object
  sealed_marks=$marks
}

encrypted_in_file() { sed -n "s/^ *$1: \"\\([A-Za-z0-9+/=]*\\)\".*/\\1/p" "$file" 2>/dev/null; }

sealed_secret_has_new_values() { [[ $sealed_marks ]] && has_word "$sealed_marks" "id:clientid=$(encrypted_in_file clientid)"; }

keep_current_values() {
  local previous_id
  previous_id=$(value_after id:previous-clientid= "$facts")
  has_word "$facts" "has:$kept" || step add "$kept" value '{}'
  drop_slots withdrawn interim
  if ! has_slot previous || [[ $previous_id == "$(value_after id:clientid= "$facts")" ]]; then
    transfer copy "$current/" "$kept/previous-"
  # If "previous" has the client that this row replaces, the current values are only an earlier attempt.
  elif [[ -z $previous_id || ${previous_id%%\%0*} != "${old_ids_in_url[row]}" ]]; then
    transfer copy "$current/" "$kept/interim-"
  fi
  send_steps kubectl-turbokeys
}

# forget SLOT...
forget() {
  while find_slot "$@"; do
    drop_slots "$@"
    # "kubectl apply" has copied the old secret there.
    [[ $connection != connected || $state != switched || $object != secret ]] || remove_annotation "$LAST_APPLIED"
    send_steps kubectl-turbokeys || return
  done
}

# discard_command KEY...: removes these keys of the object that `find_slot` or `in_secret` chose.
discard_command() {
  local keys
  keys=$(printf '"%s":null,' "$@")
  keys="{${keys%,}}"
  if [[ $object == secret ]]; then
    keys="\"data\":$keys,\"metadata\":{\"annotations\":{\"$LAST_APPLIED\":null}}"
  else
    keys="\"metadata\":{\"annotations\":$keys}"
  fi
  kubectl_command patch "$object" "$secret" --field-manager=kubectl-turbokeys --type=merge --patch="'{$keys}'"
}

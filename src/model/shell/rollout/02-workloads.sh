
# ---- Whether a probe has switched ----

# Prints a line for each workload and running pod: KIND NAME REPLICAS CREATED IS_READY OWNER, and then
# a word for each way in which it uses the Secret @SECRET@: volume, mount:CONTAINER or variable.
WORKLOAD_TEMPLATE=$PROBES_TEMPLATE'{{define "variables"}}{{range . -}}
{{range .env}}{{with .valueFrom}}{{with .secretKeyRef}}{{if eq (print .name) "@SECRET@"}} variable{{end}}{{end}}{{end}}{{end -}}
{{range .envFrom}}{{with .secretRef}}{{if eq (print .name) "@SECRET@"}} variable{{end}}{{end}}{{end}}{{end}}{{end -}}
{{range .items}}{{$spec := .spec}}{{with .spec.jobTemplate}}{{$spec = .spec}}{{end}}{{with $spec.template}}{{$spec = .spec}}{{end -}}
{{$ready := "False"}}{{$phase := ""}}{{with .status}}{{$phase = print .phase -}}
{{range .conditions}}{{if eq .type "Ready"}}{{$ready = .status}}{{end}}{{end}}{{end -}}
{{$owner := "-"}}{{range .metadata.ownerReferences}}{{$owner = print .kind "/" .name}}{{end -}}
{{if not (eq $phase "Succeeded" "Failed")}}{{.kind}} {{.metadata.name}} {{or .spec.replicas 0}} {{.metadata.creationTimestamp}} {{$ready}} {{$owner -}}
{{range $volume := $spec.volumes}}{{$has := false}}{{with .secret}}{{$has = eq (print .secretName) "@SECRET@"}}{{end -}}
{{with .projected}}{{range .sources}}{{with .secret}}{{if eq (print .name) "@SECRET@"}}{{$has = true}}{{end}}{{end}}{{end}}{{end -}}
{{if $has}} volume{{range $container := $spec.containers}}{{range .volumeMounts}}{{if eq .name $volume.name}} mount:{{$container.name}}{{end}}{{end}}{{end}}{{end}}{{end -}}
{{template "variables" $spec.containers}}{{template "variables" $spec.initContainers}}{{template "probes" $spec}}
{{end}}{{end}}'

add_word() { has_word "${!1}" "$2" || printf -v "$1" %s "${!1} $2"; }

read_secret() { read_object secret && note_secret; }

note_secret() {
  # Before Kubernetes 1.25, changing a value does not move the time.
  ! has_line "$old_contexts" "$context" || changed_at=
  has_new_id=
  [[ $held_id != "${ids[row]}" ]] || has_new_id=yes
}

secret_has_new_id() {
  read_secret && check_new_id
}

check_new_id() {
  [[ $marks ]] || fail "the Secret does not exist" || return
  [[ $has_new_id ]] || fail "the Secret does not hold the new client ID"
}

# is_old POD CREATED: whether the pod may have started with the old credentials. After a restart by
# this script, the pods from before it are known by name, and no time is needed.
is_old() {
  if [[ $has_restarted ]]; then has_word "$pods_before" "$1"; else [[ -z $changed_at || ! $2 > $changed_at ]]; fi
}

# Sorts what uses the Secret into the deployments that mount it, which this script restarts, and $others.
read_workloads() {
  local kind name replicas created is_ready parent uses
  kube get "${1:-deployments,pods}" --namespace="$namespace" --output=go-template="${WORKLOAD_TEMPLATE//@SECRET@/$secret}" || return
  deployments='' outdated='' others='' old_others='' configs='' wanted_pods=0
  old_pods='' old_pod='' unready_pod='' new_pods=0 probe_logs='' other_logs=''
  while read -r kind name replicas created is_ready parent uses; do
    has_word "$uses" volume || has_word "$uses" variable || continue
    if [[ $kind == Pod ]]; then
      note_pod
    elif [[ $kind == Deployment ]] && has_word "$uses" volume; then
      deployments+=" $name"
      wanted_pods=$((wanted_pods + replicas))
      [[ ! $uses =~ probe:[^:]*:("$secret")?:([^ ]+) ]] || add_word configs "${BASH_REMATCH[2]}"
    else
      add_word others "$kind/$name"
    fi
  done <<<"$output"
}

note_pod() {
  local use
  # A ReplicaSet has its deployment's name, followed by a hash.
  [[ $parent != ReplicaSet/* ]] || parent=Deployment/${parent#*/} parent=${parent%-*}
  [[ $parent != - ]] || parent=Pod/$name
  ! is_old "$name" "$created" || old_pods+=" $name"
  if [[ $parent != Deployment/* ]] || ! has_word "$deployments" "${parent#*/}"; then
    add_word others "$parent"
    ! has_word "$old_pods" "$name" || add_word old_others "$parent"
  elif has_word "$old_pods" "$name"; then
    old_pod=$name
    add_word outdated "${parent#*/}"
  else
    new_pods=$((new_pods + 1))
    [[ $is_ready == True ]] || unready_pod=$name
    for use in $uses; do
      case $use in
        probe:*:"$secret":*) use=${use#probe:} && add_word probe_logs "$name/${use%%:*}" ;;
        # A probe that may read other credentials proves nothing about this Secret.
        mount:*) [[ $uses == *"probe:${use#mount:}:"* ]] || add_word other_logs "$name/${use#mount:}" ;;
      esac
    done
  fi
}

has_probe() {
  [[ $deployments ]] || fail "no deployment mounts the Secret" || return
  ((wanted_pods > 0)) || fail "the deployments that mount the Secret are scaled to zero"
}

pods_have_switched() {
  has_probe || return
  [[ -z $old_pod || $changed_at || $has_restarted ]] ||
    fail "the cluster does not record when the Secret changed, so only a restart can show that the probe has it" || return
  [[ -z $old_pod ]] || fail "the pod $old_pod was created before the Secret changed" || return
  [[ -z $unready_pod ]] || fail "the pod $unready_pod is not ready" || return
  ((new_pods >= wanted_pods)) || fail "only $new_pods of $wanted_pods pods exist"
}

pods_are_new() { read_workloads && pods_have_switched; }

has_switched() { secret_has_new_id && pods_are_new; }

wait_until() {
  local deadline=$((SECONDS + timeout))
  until "$1"; do
    ((SECONDS < deadline)) || fail "after $timeout s, $reason" || return
    sleep 1
  done
}

# Restarts the deployments that have pods from before $changed_at, and waits for their new pods.
restart_probes() {
  # The cluster's times are in whole seconds, and a later run must see the new pods as later.
  sleep 1
  has_restarted=
  read_workloads || return
  has_probe || return 0
  has_restarted=yes pods_before=$old_pods
  if [[ $outdated ]]; then
    # shellcheck disable=SC2086 # These are several names.
    kube rollout restart deployment $outdated --namespace="$namespace" || { has_restarted=failed && return 1; }
    sleep 1
  fi
  wait_until pods_are_new || return
  log_deadline=$((SECONDS + (timeout < LOG_WAIT_SECONDS ? timeout : LOG_WAIT_SECONDS)))
}

# Helm values name neither a namespace nor a Secret. This sets both, from the Kubeturbo that fits best.
find_secret() {
  local places ranked best rank
  : >"$work/$job.problems"
  places=$(list_probes "$job" | awk -v wanted="$secret" '
    $1 !~ /:turbodif$/ { sub(/:.*/, "", $5); if ($5 ~ /^[a-z0-9]/ && (wanted == "" || wanted == $5)) print $3, $5 }' | sort -u)
  [[ $places || ! -s $work/$job.problems ]] || fail "$(awk -F '\t' '{ cause = $11 } END { print cause }' "$work/$job.problems")" || return
  [[ $places ]] ||
    fail "no Kubeturbo was found${secret:+ that mounts the Secret $secret}. To install one, add --values $(printf %q "$file") to your \"helm install\" command" || return
  ranked=$(while read -r namespace secret; do
    rank=4
    if [[ $places == *$'\n'* ]] && read_secret; then
      ! has_mark meta.helm.sh/release-name= || rank=3
      ! holds_old_client || rank=2
      [[ -z $has_new_id ]] || rank=1
    fi
    echo "$rank $namespace $secret"
  done <<<"$places" | sort)
  best=$(grep "^${ranked:0:1}" <<<"$ranked")
  [[ $best != *$'\n'* ]] || fail "several probes could be meant, so give this row a namespace and a secretName" || return
  read -r rank namespace secret <<<"$best"
}

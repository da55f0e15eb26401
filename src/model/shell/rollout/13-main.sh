
# ---- The command line ----

read_arguments() {
  command='' is_confirmed='' allows_other_client='' allows_other_host='' allows_other_owner='' timeout=300 parallel=20
  mappings=() default_context='' ignored_clusters='' repeated_options=''
  repo=https://ibm.github.io/turbonomic-container-platform
  while (($#)); do
    case $1 in
      status | apply | restart | rollback) command=$1 ;;
      -y | --yes) is_confirmed=yes ;;
      --allow-other-client) allows_other_client=yes ;;
      --allow-other-host) allows_other_host=yes ;;
      --allow-other-owner) allows_other_owner=yes ;;
      -h | --help) usage && exit ;;
      --timeout=* | --map=* | --context=* | --repo=* | --parallel=* | --ignore-cluster=*) set -- "$1" "${1%%=*}" "${1#*=}" "${@:2}" ;;
      --timeout | --map | --context | --repo | --parallel | --ignore-cluster)
        (($# > 1)) || stop "The option $1 needs a value." 2
        case $1 in
          --timeout) timeout=$2 ;;
          --map) mappings+=("$2") ;;
          --context) default_context=$2 ;;
          --repo) repo=$2 ;;
          --parallel) parallel=$2 ;;
          --ignore-cluster) ignored_clusters+=$(lower_case "$2")$'\n' ;;
        esac
        # A repository's address can contain a password.
        [[ $1 == --timeout || $1 == --parallel || $1 == --repo ]] || repeated_options+=$(printf ' %s %q' "$1" "$2")
        shift
        ;;
      *) stop "Unknown argument: $1. Run this script with --help." 2 ;;
    esac
    shift
  done
  [[ $command ]] || stop "$(usage)" 2
}

check_cluster_names() {
  local known mapping cluster
  known=$(lower_case "$(printf '%s\n' "${clusters[@]}" ${unchecked_clusters[@]+"${unchecked_clusters[@]}"})")
  for mapping in ${mappings[@]+"${mappings[@]}"}; do
    while IFS= read -r cluster; do
      [[ -z $cluster || $(lower_case "$mapping") != "$cluster="?* ]] || continue 2
    done <<<"$known"
    stop "--map $mapping must be CLUSTER=CONTEXT, with a cluster from the top of this script." 2
  done
  while IFS= read -r cluster; do
    [[ -z $cluster ]] || has_line "$known"$'\n'"$(lower_case "$default_context")" "$cluster" ||
      stop "--ignore-cluster $cluster must name a cluster from the top of this script." 2
  done <<<"$ignored_clusters"
}

main() {
  # shellcheck disable=SC2086 # These are many names. The environment must not supply their values.
  unset $ROW_VARIABLES
  read_arguments "$@"
  start
  [[ $default_context ]] || default_context=$($cli config current-context 2>/dev/null)
  check_cluster_names
  folder=$(dirname -- "$0")
  # In Git Bash, kubectl needs the path as Windows spells it.
  ! command -v cygpath >/dev/null || folder=$(cygpath -m "$folder")
  begin_rows
  for_each_row new inspect
  [[ $command == rollback ]] || refuse_shared_secrets
  if [[ $command != status ]] && show_changes; then
    confirm
    if_interrupted="No values are lost. To go on, run the same command again. To go back, run \"$(this_script rollback)\"."
    if [[ $command == rollback ]]; then
      for_each_row pending roll_back
    else
      for_each_row pending switch
      for_each_row restarted prove
    fi
    printf '\n\n' >&2
  fi
  show_summary
}

main "$@"

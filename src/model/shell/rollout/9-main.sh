
# ---- The command line ----

read_arguments() {
  command='' is_confirmed='' allows_other_client='' allows_other_host='' timeout=300 parallel=20 mappings=() default_context=''
  repo=https://ibm.github.io/turbonomic-container-platform
  while (($#)); do
    case $1 in
      status | apply | restart) command=$1 ;;
      -y | --yes) is_confirmed=yes ;;
      --allow-other-client) allows_other_client=yes ;;
      --allow-other-host) allows_other_host=yes ;;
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

  local mapping cluster
  for mapping in ${mappings[@]+"${mappings[@]}"}; do
    for cluster in "${clusters[@]}"; do
      [[ -z $cluster || $(lower_case "$mapping") != "$(lower_case "$cluster")="?* ]] || continue 2
    done
    stop "--map $mapping must be CLUSTER=CONTEXT, with a cluster from the top of this script." 2
  done
}

main() {
  # shellcheck disable=SC2086 # These are many names. The environment must not supply their values.
  unset $ROW_VARIABLES
  read_arguments "$@"
  start
  [[ $default_context ]] || default_context=$($cli config current-context 2>/dev/null)
  folder=$(dirname -- "$0")
  begin_rows
  for_each_row new inspect
  refuse_shared_secrets
  if [[ $command != status ]] && show_changes; then
    confirm
    for_each_row pending switch
    for_each_row switched prove
    printf '\n\n' >&2
  fi
  show_summary
}

main "$@"

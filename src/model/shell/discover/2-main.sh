
# ---- The report and the command line ----

# Counts the contexts that were searched in full, except those that only led to probes already seen.
count_checked_clusters() {
  local number
  for number in "${!wanted[@]}"; do
    [[ -s $work/$number.problems ]] && continue
    awk 'NR == 1 { print $1 } END { if (!NR) print FILENAME }' "$work/$number.probes"
  done | sort -u | grep -c .
}

# An apostrophe keeps a spreadsheet from reading a formula, whichever separator it splits at.
as_csv() {
  echo context,namespace,deployment,kind,secretName,clientId,owner,address,target,status,problem,scannedAt,clustersChecked,notes,previousClientId
  awk -F '\t' -v ending="$1" -v apostrophe="'" '
    function cell(text, done) {
      for (done = ""; text != ""; text = substr(text, RSTART + 1)) {
        if (text ~ "^" apostrophe "*[ \"]*[-=+@]") done = done apostrophe
        if (!match(text, /[;|]/)) RSTART = length(text)
        done = done substr(text, 1, RSTART)
      }
      if (done !~ /[",;]/) return done
      gsub(/"/, "\"\"", done)
      return "\"" done "\""
    }
    { for (column = 1; column <= 11; column++) printf "%s,", cell($column); print ending "," $12 "," cell($13) }'
}

read_arguments() {
  timeout=20 parallel=20 wanted=()
  while (($#)); do
    case $1 in
      -h | --help) usage && exit ;;
      --timeout=* | --parallel=*) set -- "$1" "${1%%=*}" "${1#*=}" "${@:2}" ;;
      --timeout | --parallel)
        (($# > 1)) || stop "The option $1 needs a value." 2
        printf -v "${1#--}" %s "$2"
        shift
        ;;
      -*) stop "Unknown option: $1. Run this script with --help." 2 ;;
      *) wanted+=("$1") ;;
    esac
    shift
  done
}

main() {
  local name scanned_at known_probes=''
  read_arguments "$@"
  start
  if ((${#wanted[@]} == 0)); then
    [[ $contexts ]] || stop "$cli has no contexts, so there is no cluster to visit."
    while IFS= read -r name; do wanted+=("$name"); done <<<"$contexts"
  fi
  scanned_at=$(date -u +%Y-%m-%dT%H:%M:%SZ)
  scan >"$work/rows"
  as_csv "$scanned_at,$(count_checked_clusters)" <"$work/rows"
  awk -F '\t' '
    $3 != "" { probes++ }
    $10 == "not checked" { print "Not checked: " $1 ($2 == "" ? "" : " " $2) ": " $11 }
    END { print "Probes found: " probes + 0 }' "$work/rows" >&2
}

main "$@"

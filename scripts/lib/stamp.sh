# shellcheck shell=bash
# Skips a step when its inputs and outputs are what they were after its last run.

# digest PATH...: one checksum of the names and contents of all the files under these paths.
digest() {
  local program=(sha256sum)
  has sha256sum || program=(shasum -a 256)
  { find "$@" -type f -exec "${program[@]}" {} + 2>&1 || true; } | LC_ALL=C sort | sha256
}

# unless_current FUNCTION INPUT... -- OUTPUT...: calls the function, unless nothing has changed.
unless_current() {
  local step=$1 stamp=target/stamps/$1 inputs=() before
  shift
  while [[ $1 != -- ]]; do
    inputs+=("$1")
    shift
  done
  shift
  # The inputs are read first, so that a file saved during the step counts as a change next time.
  before="$(digest "${inputs[@]}") $(rustc --version)"
  [[ $(cat "$stamp" 2>/dev/null) != "$before $(digest "$@")" ]] || return 0
  mkdir -p target/stamps
  "$step"
  echo "$before $(digest "$@")" >"$stamp"
}

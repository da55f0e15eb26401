# shellcheck shell=bash
# Sourced by every script: moves to the checkout, and puts the installed tools on PATH.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 1

# Tools are kept outside the checkout, so that a fresh clone reuses them.
tools=${TURBOKEYS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/turbokeys}
PATH=$tools/rust/bin:$tools/bin:$tools/binaryen/node_modules/.bin:$tools/python/bin:$PATH
export PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:/usr/sbin
export TURBOKEYS_DEMO=${CARGO_TARGET_DIR:-$PWD/target}/debug/turbokeys-demo

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

has() { command -v "$1" >/dev/null; }

sha256() { if has sha256sum; then sha256sum "$@"; else shasum -a 256 "$@"; fi; }

# Prints the comment at the top of the calling script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "scripts/$(basename "$0")"; }

# If any argument is given, prints the usage and exits: successfully for --help, else with an error.
refuse_arguments() {
  (($# == 0)) && return
  usage
  [[ $1 == -h || $1 == --help ]] && exit 0
  fail "unknown argument: $1"
}

find_chromium() {
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    command -v "$name" && return
  done
}

find_firefox() {
  local name
  for name in "${FIREFOX:-}" firefox-esr firefox /Applications/Firefox.app/Contents/MacOS/firefox; do
    command -v "$name" && return
  done
}

# Offline, Trunk takes its tools from PATH. It reads NO_COLOR as true or false only, and always
# warns that it cannot minify wasm-bindgen's script.
trunk_build() { env -u NO_COLOR trunk --log error build --offline --locked "$@"; }

build_demo() {
  [[ -x $TURBOKEYS_DEMO ]] || say "Building the demo (about 1 minute)"
  cargo build --quiet --locked --package turbokeys-demo
}

# shellcheck shell=bash
# System packages. They are installed only as root: this never calls sudo.

can_install_packages() { [[ $EUID == 0 ]] && has apt-get; }

apt_install() {
  [[ -n ${apt_is_updated:-} ]] || apt-get update --quiet=2 >&2
  apt_is_updated=yes
  DEBIAN_FRONTEND=noninteractive apt-get install --quiet=2 --yes --no-install-recommends "$@" >/dev/null
}

missing_packages=()

# want PACKAGE COMMAND...: notes the Debian package as missing unless the command succeeds.
want() {
  "${@:2}" >/dev/null 2>&1 || missing_packages+=("$1")
}

install_wanted() {
  ((${#missing_packages[@]})) || return 0
  can_install_packages ||
    fail "these system packages are missing: ${missing_packages[*]}
Install them, then run this again. On Debian or Ubuntu, as root:
  apt-get install ${missing_packages[*]}"
  say "Installing ${missing_packages[*]} (up to 2 minutes)"
  apt_install "${missing_packages[@]}"
  missing_packages=()
}

# within SECONDS COMMAND...: macOS has no `timeout`.
within() {
  if has timeout; then timeout "$@"; else "${@:2}"; fi
}

download() { curl --fail --silent --location --proto '=https' --connect-timeout 10 --max-time 300 "$@"; }

# shellcheck shell=bash
# Installs system packages, but only when run as root. These functions never call sudo.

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

# within SECONDS COMMAND...: runs the command with a time limit, if `timeout` exists (not on macOS).
within() {
  if has timeout; then timeout "$@"; else "${@:2}"; fi
}

download() { curl --fail --silent --location --proto '=https' --connect-timeout 10 --max-time 300 "$@"; }

# download_checked URL CHECKSUM_URL FILE: keeps the file only if it matches its published SHA-256.
download_checked() {
  local published actual
  published=$(download "$2") && download --output "$3" "$1" || return
  actual=$(sha256 <"$3")
  [[ ${published:0:64} == "${actual:0:64}" ]] && return
  rm -f "$3"
  fail "$1 does not match its published checksum, so it was not used. Try again, or check your proxy."
}

# create_tarball FILE FOLDER NAME: leaves out the builder's user, group and extended attributes.
create_tarball() {
  local options=(--owner 0 --group 0)
  # macOS has bsdtar, which has different names for these options.
  [[ $(tar --version) != *bsdtar* ]] || options=(--uid 0 --gid 0 --no-xattrs)
  COPYFILE_DISABLE=1 tar --numeric-owner "${options[@]}" -czf "$1" -C "$2" "$3"
}

# shellcheck shell=bash disable=SC2154 # env.sh sets $tools
# Installs Rust with the WebAssembly target, and the tools that build the site from the module.

wasm_target=wasm32-unknown-unknown
# Trunk 0.22 needs a newer compiler than Debian's.
trunk_version=0.21.14
binaryen_version=132
leptosfmt_version=0.1.33
wasm_split_version=0.2.4

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target $wasm_target 2>/dev/null)/libstd-*.rlib" >/dev/null
}

is_rust_recent() {
  local have need
  have=$(rustc --version | cut -d . -f 2)
  need=$(sed -n 's/^rust-version = "1\.\(.*\)"/\1/p' Cargo.toml)
  ((have >= need)) || fail "Rust 1.$need or later is needed, but found $(rustc --version). Run: rustup update"
}

install_rustup() {
  local system=unknown-linux-gnu url work
  [[ $(uname) != Darwin ]] || system=apple-darwin
  url=https://static.rust-lang.org/rustup/dist/$(uname -m | sed s/arm64/aarch64/)-$system/rustup-init
  work=$(mktemp -d)
  download_checked "$url" "$url.sha256" "$work/rustup-init" &&
    chmod +x "$work/rustup-init" &&
    "$work/rustup-init" -y --quiet --no-modify-path --profile minimal >&2
  rm -rf "$work"
}

setup_rust() {
  if ! has_wasm_target; then
    if ! has rustup; then
      say "Installing Rust with rustup, in ~/.cargo and ~/.rustup (about 1 minute)"
      install_rustup || true
    fi
    say "Adding Rust's WebAssembly target (under 1 minute)"
    # Limit the time, because rustup waits for a very long time when it cannot reach its server.
    within 60 rustup target add $wasm_target >&2 || build_wasm_target_from_debian
  fi
  is_rust_recent
}

# Debian ships a current compiler and its source, but no standard library for WebAssembly.
build_wasm_target_from_debian() {
  local packages=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22)
  local libraries=/usr/lib/rustlib/$wasm_target/lib work tool
  can_install_packages ||
    fail "rustup could not add $wasm_target. With internet access, run: rustup target add $wasm_target
Without internet access, on Debian 12, run scripts/setup as root to build the target from: ${packages[*]}"
  say "rustup could not download the target. Building it from Debian's Rust instead (about 3 minutes)"
  apt_install "${packages[@]}"
  if ! compgen -G "$libraries/libstd-*.rlib" >/dev/null; then
    work=$(mktemp -d)
    (
      cd "$work" || exit
      /usr/bin/cargo init --quiet --lib --vcs none --name seed
      # Bitcode lets release builds optimise across the standard library.
      RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes \
        /usr/bin/cargo build --quiet --release --target $wasm_target --target-dir out -Zbuild-std=std,panic_abort,test
      rm out/$wasm_target/release/deps/libseed-*
      install -D -m 644 -t "$libraries" out/$wasm_target/release/deps/*.{rlib,rmeta}
    )
    rm -rf "$work"
  fi
  mkdir -p "$tools/rust/bin"
  ln -sf /usr/bin/lld-22 "$tools/rust/bin/rust-lld"
  for tool in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
    ln -sf /usr/bin/$tool "$tools/rust/bin/$tool"
  done
  hash -r
}

setup_rust_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  say "Adding rustfmt and clippy (under 1 minute)"
  within 120 rustup component add rustfmt clippy >&2 || fail "install rustfmt and clippy for this Rust toolchain"
}

has_version() { "$1" --version 2>/dev/null | grep -qF " $2"; }

# unpack_prebuilt URL CHECKSUM_ENDING PROGRAM...: installs the programs from a release archive.
unpack_prebuilt() {
  local work program status=0
  work=$(mktemp -d)
  mkdir -p "$tools/bin"
  download_checked "$1" "$1$2" "$work/archive" && tar -xzf "$work/archive" -C "$work" || status=1
  for program in "${@:3}"; do
    ((status)) || find "$work" -type f -name "$program" -exec cp {} "$tools/bin/" \;
  done
  rm -rf "$work"
  hash -r
  return $status
}

# A debug build compiles three times as fast, and these tools do little work.
compile_tool() {
  say "No prebuilt binary works here. Compiling from source instead (about $1 minutes)"
  CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --debug --force --root "$tools" "${@:2}"
  hash -r
}

setup_trunk() {
  has_version trunk $trunk_version && return
  say "Installing Trunk $trunk_version (seconds)"
  local host
  host=$(rustc -vV | sed -n 's/^host: //p')
  unpack_prebuilt "https://github.com/trunk-rs/trunk/releases/download/v$trunk_version/trunk-$host.tar.gz" .sha256 trunk || true
  has_version trunk $trunk_version || conda_install trunk:trunk=$trunk_version || true
  has_version trunk $trunk_version || compile_tool 8 --locked trunk@$trunk_version
}

setup_wasm_bindgen() {
  local version host crate optimised=()
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  has_version wasm-bindgen "$version" && has wasm-bindgen-test-runner && return
  say "Installing wasm-bindgen $version (seconds)"
  host=$(rustc -vV | sed -n 's/^host: //p' | sed 's/x86_64-unknown-linux-gnu/x86_64-unknown-linux-musl/')
  unpack_prebuilt "https://github.com/wasm-bindgen/wasm-bindgen/releases/download/$version/wasm-bindgen-$version-$host.tar.gz" \
    .sha256sum wasm-bindgen wasm-bindgen-test-runner || true
  # Every development build waits for these crates, which are ten times faster when optimised.
  for crate in walrus wasm-bindgen-cli-support wasm-encoder wasmparser; do
    optimised+=(--config "profile.dev.package.$crate.opt-level=2")
  done
  # Not --locked: some mirrors lack one of the locked dependencies.
  has_version wasm-bindgen "$version" || compile_tool 5 "${optimised[@]}" "wasm-bindgen-cli@$version"
}

# wasm-split-cli has no --version, so read Cargo's record of installed crates instead.
setup_wasm_split() {
  grep -qsF "wasm_split_cli_support $wasm_split_version " "$tools/.crates.toml" && has wasm-split-cli && return
  say "Installing wasm-split-cli $wasm_split_version"
  compile_tool 1 --locked --features build-binary wasm_split_cli_support@$wasm_split_version
}

setup_leptosfmt() {
  has_version leptosfmt $leptosfmt_version && return
  say "Installing leptosfmt $leptosfmt_version"
  compile_tool 1 --locked leptosfmt@$leptosfmt_version
}

# Use npm's wasm-opt, which runs on every platform. Debian's is too old for Rust's output.
setup_wasm_opt() {
  has_version wasm-opt $binaryen_version && return
  say "Installing wasm-opt $binaryen_version (seconds)"
  npm install --silent --prefix "$tools/binaryen" binaryen@$binaryen_version.0.0
  hash -r
}

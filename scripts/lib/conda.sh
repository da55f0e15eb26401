# shellcheck shell=bash disable=SC2154 # env.sh sets $tools
# Installs programs from conda-forge, but only if a conda client is already installed.

find_conda() {
  local client
  for client in micromamba mamba conda; do
    command -v $client && return
  done
}

# conda_install PROGRAM:PACKAGE=VERSION...: puts these programs on PATH, but not their dependencies.
conda_install() {
  local client entry program action=create
  client=$(find_conda) || return
  [[ ! -d $tools/conda/conda-meta ]] || action=install
  "$client" $action --quiet --yes --prefix "$tools/conda" --override-channels --channel conda-forge "${@#*:}" >&2 || return
  mkdir -p "$tools/bin"
  for entry; do
    # Use a wrapper and not a symlink, because pwsh finds its files from the path it was called by.
    program=${entry%%:*}
    printf '#!/usr/bin/env bash\nexec %q "$@"\n' "$tools/conda/bin/$program" >"$tools/bin/$program"
    chmod +x "$tools/bin/$program"
  done
  hash -r
}

# The tests need a kubectl that reads a kuberc file.
has_reader() { has "$1" && [[ $1 != kubectl || $(kubectl options 2>&1) == *kuberc* ]]; }

# Installs the programs that tests use to read Turbokeys' output. A test is skipped if its program
# is missing.
setup_readers() {
  local entry missing=()
  for entry in \
    actionlint:actionlint=1.7.12 \
    age:age=1.3.1 \
    age-keygen:age=1.3.1 \
    etcd:etcd=3.4.16 \
    helm:kubernetes-helm=4.2.0 \
    kube-apiserver:kubernetes-server=1.34.3 \
    kube-controller-manager:kubernetes-server=1.34.3 \
    kubectl:kubernetes-client=1.34.3 \
    kubeseal:kubeseal=0.27.1 \
    pwsh:powershell=7.6.6 \
    oc:openshift-cli=4.20.2 \
    terraform:terraform=1.15.5 \
    vault:vault=2.0.1; do
    has_reader "${entry%%:*}" || missing+=("$entry")
  done
  ((${#missing[@]})) || return 0
  if find_conda >/dev/null; then
    say "Installing ${missing[*]%%:*} from conda-forge (about 1 minute)"
    conda_install "${missing[@]}" && return
  fi
  say "Some tests will be skipped. Install micromamba, mamba or conda, or put these on PATH: ${missing[*]%%:*}"
}

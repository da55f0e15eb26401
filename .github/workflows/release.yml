name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Check that the tag names this version
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      # The runner has Chrome, its driver and Firefox. scripts/setup never calls sudo itself.
      - name: Install system packages
        run: sudo apt-get update && sudo apt-get install --yes nginx-light shellcheck python3-venv
      - name: Test, and make the package
        run: CHROMIUM=google-chrome scripts/test
      - name: Publish the package that was tested
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes

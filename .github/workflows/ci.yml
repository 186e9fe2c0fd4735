name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # Debian, whose packages .ci/run names.
    container: rust:1.95-bookworm
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # The real projects in ../shared state no licence, so no public machine has them.
      - run: .ci/run --without-shared
      # Two more builds, which would take .ci/run past its 40 minutes.
      - run: apt-get install -y -qq gcc-mingw-w64-x86-64-win32 zip && .ci/dist --quick

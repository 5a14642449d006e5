name: CI

on:
  push: { branches: [main] }
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    container:
      image: node:26-bookworm
      # The Compose test starts a Docker engine, whose layers cannot lie on the container's own.
      options: --init --privileged --shm-size 1g
      volumes: [/tmp]
    steps:
      - uses: actions/checkout@v4
        with: { persist-credentials: false }
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # The API check builds the last release from the history.
          fetch-depth: 0
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: mamba-org/setup-micromamba@v2
      # The script installs packages, so it runs as root, to whom the checkout must then belong.
      - run: |
          sudo chown -R root .
          sudo env "PATH=$PATH" "JAVA_HOME=$JAVA_HOME" bash .ci/run

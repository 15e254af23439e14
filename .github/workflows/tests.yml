# Runs every check on the three systems. The Pages workflow calls it for Linux alone before it publishes.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
    inputs:
      systems:
        type: string
        required: true

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: ${{ fromJSON(inputs.systems || '["ubuntu-latest", "macos-latest", "windows-latest"]') }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the test of upgrades builds the first release
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: python build.py --test

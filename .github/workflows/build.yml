name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  test:
    name: ${{ matrix.action }} on ${{ matrix.system }}, Python ${{ matrix.python }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: windows-latest, python: "3.11", action: test }
          - { system: macos-latest, python: "3.11", action: test }
          - { system: ubuntu-latest, python: "3.13", action: test }
          - { system: ubuntu-latest, python: "3.11", action: lowest }
          - { system: ubuntu-latest, python: "3.11", action: check }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo "$(command -v python)" -B packaging/bootstrap.py libraries
      - run: python packaging/bootstrap.py ${{ matrix.action }}

  build:
    name: ${{ matrix.action }} on ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: windows-latest, action: installer }
          - { system: macos-latest, action: bundle, folder: Aisle Designer.app }
          # A Linux bundle runs only on systems as new as the one that built it.
          - { system: ubuntu-22.04, action: bundle, folder: aisle-designer }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The version counts the commits.
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo "$(command -v python)" -B packaging/bootstrap.py libraries
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python packaging/bootstrap.py ${{ matrix.action }}
      - name: Archive the bundle, since an upload drops links and permissions
        if: matrix.folder
        env:
          FOLDER: ${{ matrix.folder }}
        run: tar -czf "dist/AisleDesigner-$(cat build/version.txt)-$RUNNER_OS.tar.gz" -C dist "$FOLDER"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: AisleDesigner-${{ runner.os }}
          path: dist/AisleDesigner-*
          if-no-files-found: error

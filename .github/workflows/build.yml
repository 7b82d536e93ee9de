name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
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
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/prepare
        with:
          # The oldest that is supported, and on the other systems the one that is shipped.
          python: ${{ runner.os == 'Linux' && '3.11' || '3.14' }}
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y pgbouncer osslsigncode
          bash .ci/run
      - if: runner.os != 'Linux'
        run: python run.py test
      - name: The pins resolve for Windows and macOS
        if: runner.os == 'Linux'
        run: .venv/bin/python -m installer.resolve

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
        include:
          # A Linux build runs only where the C library is at least as new, so it is made in an older system.
          - os: ubuntu-24.04
            container: ubuntu:22.04
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    steps:
      - name: Give the container what a runner has
        if: matrix.container
        run: |
          apt-get update
          DEBIAN_FRONTEND=noninteractive apt-get install -y ca-certificates git libsqlite3-0 lsb-release sudo tzdata
          git config --global --add safe.directory '*'
          # Or setup-python would take the runner's own Python, which needs the newer C library.
          echo AGENT_TOOLSDIRECTORY=/opt/python >> "$GITHUB_ENV"
      - uses: actions/checkout@v7
      - uses: ./.github/actions/prepare
      - name: Take the signing certificate, if there is one
        if: runner.os == 'Windows' && github.event_name != 'pull_request'
        shell: pwsh
        env:
          CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
        run: ./installer/windows/take-certificate.ps1
      - name: Build, and start the frozen program
        run: python -m installer.build
      - name: The wheel runs outside the checkout
        run: python -m installer.smoke pip dist/*.whl
      - name: So does an install from git
        run: |
          git checkout -B tried
          python -m installer.smoke pip "git+$(python -c 'import pathlib; print(pathlib.Path.cwd().as_uri())')@tried"
      - name: The portable folder runs, and moves
        if: runner.os != 'macOS'
        run: python -m installer.smoke portable dist/*-portable.*
      - name: The .deb installs and runs
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y ./dist/*.deb
          python -m installer.smoke folder /usr/bin
          sudo apt-get purge -y stormdesk
      - name: The Windows installer installs, runs, upgrades, and leaves operations behind
        if: runner.os == 'Windows'
        run: python -m installer.smoke setup dist/*-setup.exe
      - uses: actions/upload-artifact@v7
        with:
          name: StormDesk-${{ runner.os }}
          path: dist/
          if-no-files-found: error

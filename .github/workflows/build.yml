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
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/prepare
      - if: runner.os == 'Linux'
        run: bash .ci/run
      - if: runner.os != 'Linux'
        run: python run.py test -n auto
      - name: The pins resolve for Windows and macOS
        if: runner.os == 'Linux'
        run: .venv/bin/python -m installer.resolve

  build:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu, because a Linux build runs only where the C library is at least as new.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: ./.github/actions/prepare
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
      - uses: actions/upload-artifact@v4
        with:
          name: StormDesk-${{ runner.os }}
          path: dist/
          if-no-files-found: error

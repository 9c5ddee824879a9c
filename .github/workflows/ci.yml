name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # Debian has every program that the tests use. Node 20 here, and 24 from the lock file.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          # An install from a git URL cannot clone a shallow copy.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: npm install --global npm@11
      - run: bash .ci/run

  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: dist/linux-unpacked/pelorus
            display: xvfb-run --auto-servernum
          - os: macos-latest
            app: dist/mac-arm64/Pelorus.app/Contents/MacOS/Pelorus
          - os: windows-latest
            app: dist/win-unpacked/Pelorus.exe
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: npm ci
      - run: npm run dist
        env:
          # The signature is ad hoc, and takes no secret.
          CSC_FOR_PULL_REQUEST: true
      # AppArmor denies it user namespaces here. This is the remedy that Pelorus prints.
      - name: Let Chromium's sandbox use its helper
        if: runner.os == 'Linux'
        run: |
          sudo chown root dist/linux-unpacked/chrome-sandbox
          sudo chmod 4755 dist/linux-unpacked/chrome-sandbox
      - name: Smoke test of the packaged app
        run: ${{ matrix.display }} npx vitest run test/window/electron.test.ts
        env:
          PELORUS_APP: ${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: pelorus-${{ runner.os }}
          path: |
            dist/*.AppImage
            dist/*.dmg
            dist/*.exe
          if-no-files-found: error

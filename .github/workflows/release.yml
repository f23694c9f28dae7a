# Builds the package and an executable for each system, and attaches them to a draft release. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  package:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - name: The tag is the package's version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm test
      - run: npm pack
      - uses: actions/upload-artifact@v5
        with:
          name: package
          path: csvjet-*.tgz
          if-no-files-found: error

  executable:
    runs-on: ${{ matrix.system }}
    strategy:
      matrix:
        include:
          - { system: ubuntu-latest, name: linux-x64 }
          - { system: macos-latest, name: macos-arm64 }
          - { system: windows-latest, name: windows-x64 }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      # This also runs the executable on a table.
      - run: npm run binary
      - name: Pack it with its licences
        working-directory: build
        env:
          NAME: csvjet-${{ matrix.name }}
        run: |
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "$NAME.zip" csvjet.exe csvjet-LICENSES.txt
          else
            tar -czf "$NAME.tar.gz" csvjet csvjet-LICENSES.txt
          fi
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.name }}
          path: build/csvjet-${{ matrix.name }}.*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [package, executable]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum csvjet-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --notes '' csvjet-* SHA256SUMS

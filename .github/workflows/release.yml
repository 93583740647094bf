# UNTRIED: this workflow has never been run on GitHub Actions. docs/installing.md says which builds have been run.
# For a tag such as v0.2.0, it builds each system's program and wheel, tries them there, and drafts a release.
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
  build:
    strategy:
      fail-fast: false
      matrix:
        runtime: [linux-x64, linux-arm64, win-x64, osx-arm64]
    # The first needs at least the glibc that it was linked against, so it is made on an old system.
    runs-on: ubuntu-22.04
    timeout-minutes: 30
    env:
      RUNTIME: ${{ matrix.runtime }}
      NAME: fudan-ccdc-${{ matrix.runtime }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: deploy/standalone.sh "$RUNTIME" "$NAME"
      - run: python packages/python/wheel_backend.py "$RUNTIME" "$NAME" archives
      - name: Pack the program with the manual and the examples
        run: |
          cp -r README.md docs examples "$NAME"
          if [ "$RUNTIME" = win-x64 ]; then
            zip -qr "archives/$NAME.zip" "$NAME"
          else
            tar -czf "archives/$NAME.tar.gz" "$NAME"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ env.NAME }}
          path: archives

  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runtime: linux-x64, os: ubuntu-22.04 }
          - { runtime: linux-arm64, os: ubuntu-22.04-arm }
          - { runtime: win-x64, os: windows-latest }
          - { runtime: osx-arm64, os: macos-latest }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v4
        with:
          name: fudan-ccdc-${{ matrix.runtime }}
          path: archives
      - run: |
          python -m pip install archives/*.whl pytest
          fudan-ccdc submit examples/toy-hub --model-id My-hybrid --round 2024-12-21 --out out/hub
          python -m pytest packages/python/tests/test_functions.py

  draft:
    if: github.ref_type == 'tag'
    needs: try
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sha256sum fudan* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" fudan* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}

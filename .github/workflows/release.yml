# Checks a version's tag, creates its GitHub Release, and moves the major tag that users name.
name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+']

permissions: {}

concurrency:
  group: release
  queue: max

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 20
          package-manager-cache: false
      - uses: actions/setup-python@v7
        with:
          python-version: '3.11'
      - name: The tag is the version of the package and of the bundle
        run: |
          test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
          test "$GITHUB_REF_NAME" = "v$(node dist/cli/index.js --version)"
      - run: bash .ci/run

  release:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: write # to create the release and move the tag
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
          fetch-depth: 0 # fetches every tag, so that the script sees where the major tag is
      - run: bash .ci/release
        env:
          GH_TOKEN: ${{ github.token }}

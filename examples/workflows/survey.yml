# Runs a notebook once for each source, in parallel jobs (a matrix). A last job previews or publishes all the results.
# Use this workflow with the manifest sweep.yml.
name: Gallery survey

on:
  pull_request:
  push:
    tags: ['v*']

permissions: {}

concurrency:
  group: gallery-${{ github.event.pull_request.number || 'publish' }} # only one publish runs at a time
  queue: max # a new tag does not cancel a run that is waiting (delete this line on GitHub Enterprise Server)

jobs:
  execute:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    strategy:
      matrix:
        source: [Crab, Vela X-1, Cyg X-1]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: '3.12'
      - run: pip install papermill ipykernel -r requirements.txt
      - env:
          SOURCE: ${{ matrix.source }}
        run: |
          mkdir -p executed
          papermill notebooks/light-curve.ipynb "executed/$SOURCE.ipynb" -p source "$SOURCE" -p e1_kev 28 -p e2_kev 40
      - uses: actions/upload-artifact@v7
        with:
          name: executed-${{ strategy.job-index }}
          path: executed/
          if-no-files-found: error

  gallery:
    needs: execute
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read # to download the last publish's receipt
      pull-requests: write # to comment on the pull request
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: OWNER/mmoda-gallery-action@v1
        with:
          token: ${{ secrets.ODA_TOKEN }}
          skip-unchanged: true
          preview-page: html # one click opens the preview's pictures
          manifest: sweep.yml
          artifacts: executed-*
          artifacts-path: executed # the folder that the files were uploaded from, which an artifact does not record

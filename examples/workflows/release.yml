# Executes a notebook, and publishes its products when a tag is pushed.
name: Gallery release

on:
  push:
    tags: ['v*'] # or, for releases made on GitHub: release: { types: [published] }

permissions: {}

concurrency:
  group: gallery-publish # two publishes never overlap
  queue: max # and a third tag does not cancel the second while it waits

jobs:
  publish:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read # to find the last receipt, which tells what has changed
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: '3.12'
      - run: pip install papermill ipykernel -r requirements.txt
      - run: mkdir -p out && papermill --kernel python3 notebooks/lc.ipynb out/lc.ipynb
      - uses: OWNER/mmoda-gallery-action@v1
        with:
          token: ${{ secrets.ODA_TOKEN }}
          skip-unchanged: true

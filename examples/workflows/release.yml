# Runs a notebook, and publishes its products when a tag is pushed.
name: Gallery release

on:
  push:
    tags: ['v*'] # to publish for GitHub releases instead, replace push with release: { types: [published] }

permissions: {}

concurrency:
  group: gallery-publish # only one publish runs at a time
  queue: max # a new tag does not cancel a run that is waiting (delete this line on GitHub Enterprise Server)

jobs:
  publish:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read # to download the last publish's receipt, which shows what has changed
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

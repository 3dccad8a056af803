# Runs a notebook, and comments on the pull request with what publishing would change.
name: Gallery preview

on: pull_request

permissions: {}

concurrency:
  group: gallery-preview-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  preview:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      actions: read # to download the last publish's receipt, which shows what has changed
      pull-requests: write # to comment on the pull request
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
          token: ${{ secrets.ODA_TOKEN }} # optional: with a token, instruments and product types are checked too
          skip-unchanged: true
          preview-page: html # one click opens the preview's pictures

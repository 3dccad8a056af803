# Run by act in host mode, in a repository that holds the built action beside a manifest.
name: Gallery

on:
  pull_request:
  push:
    tags: ['v*']

jobs:
  gallery:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5 # act copies the work tree instead of fetching this
      - id: gallery
        uses: ./
        with:
          token: ${{ secrets.ODA_TOKEN }}
          dispatcher-url: ${{ vars.SANDBOX }}
      - run: echo "outputs $DRY_RUN $PRODUCTS"
        env:
          DRY_RUN: ${{ steps.gallery.outputs.dry-run }}
          PRODUCTS: ${{ steps.gallery.outputs.products }}

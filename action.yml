name: MMODA gallery
description: Publish images, light curves and spectra to the MMODA product gallery. Pull requests get a preview; tags publish.
branding:
  icon: image
  color: blue

inputs:
  token:
    description: An MMODA token with the role "gallery contributor". Defaults to ODA_TOKEN from the environment. A dry run needs none.
  manifest:
    description: The manifest, from the top of the workspace. The default also finds gallery.yaml.
    default: gallery.yml
  dry-run:
    description: true previews, false publishes, and auto publishes only for a tag or a published release. A fork's pull request never publishes.
    default: auto
  dispatcher-url:
    description: The dispatcher to post to. It must use https, or http on loopback.
    default: https://www.astro.unige.ch/mmoda/dispatch-data
  gallery-url:
    description: The public base for links to products. With the production dispatcher it defaults to the production gallery.
  only:
    description: Names or globs of the products to handle, one a line. Defaults to all.
  skip-unchanged:
    description: Whether to leave alone the products that the last receipt shows to be unchanged.
    default: 'false'
  keep-going:
    description: Whether to publish the products that have no error although others have one. The step still fails.
    default: 'false'
  artifacts:
    description: Names or globs of workflow artifacts to take files from, one a line.
  artifacts-path:
    description: The workspace folder in which the manifest sees the artifacts' files. Nothing is written there.
    default: .
  artifacts-run-id:
    description: The workflow run that has the artifacts. Defaults to this run; another takes the permission "actions read".
  comment:
    description: Whether to keep one preview comment on the pull request.
    default: 'true'
  github-token:
    description: The token for the comment, the last receipt and another run's artifacts.
    default: ${{ github.token }}
  previous-receipt:
    description: The receipt that tells which files the gallery has already. auto (the last publish's artifact), a path, or none.
    default: auto
  concurrency:
    description: How many requests the dispatcher gets at a time, from 1 to 32.
    default: '4'
  retries:
    description: How often a request is repeated after a temporary error, from 0 to 20.
    default: '4'
  timeout:
    description: The seconds that one request may take.
    default: '900'

outputs:
  products:
    description: A JSON list with the name, product_id, status and url of each product.
  products-path:
    description: A file with the same JSON. Use it for more than about 850 products, which do not fit into an environment variable.
  product-id:
    description: The id of the first product.
  product-url:
    description: The link to the first product, if it is on the gallery.
  dry-run:
    description: true if this run was a preview, otherwise false.
  receipt-path:
    description: The receipt that a publish wrote. Empty in a dry run.

runs:
  using: node24
  main: dist/index.js

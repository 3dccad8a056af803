name: MMODA gallery
description: Publish images, light curves and spectra to the MMODA product gallery. Pull requests get a preview; tags publish.
branding:
  icon: image
  color: blue

inputs:
  token:
    description: An MMODA token with the role gallery contributor. Without it, ODA_TOKEN is taken from the environment. A dry run needs none.
  manifest:
    description: The manifest, from the top of the workspace. The default also finds gallery.yaml.
    default: gallery.yml
  dry-run:
    description: true previews, false publishes, and auto publishes only for a tag or a release. A fork's pull request never publishes.
    default: auto
  dispatcher-url:
    description: 'The dispatcher: https, or http on loopback. An empty value is an error.'
    default: https://www.astro.unige.ch/mmoda/dispatch-data
  gallery-url:
    description: The gallery's public address, for links to products and for their published pictures. With the production dispatcher, it is the production gallery.
  only:
    description: The names, globs or ids of the products to take. Of sources and observations, only those that they use are posted. Write one a line.
  skip-unchanged:
    description: Leave alone what has not changed since the last publish.
    default: 'false'
  keep-going:
    description: Publish the products that have no error, and then fail.
    default: 'false'
  artifacts:
    description: The names or globs of the workflow artifacts to take files from. Write one a line.
  artifacts-path:
    description: The folder of the workspace in which the manifest sees their files. Nothing is written there.
    default: '.'
  artifacts-run-id:
    description: The run that has the artifacts, if it is not this one. That takes the permission to read actions.
  comment:
    description: Keep one comment on the pull request.
    default: 'true'
  github-token:
    description: For the comment, the last receipt and another run's artifacts.
    default: ${{ github.token }}
  previous-receipt:
    description: 'The receipt to compare with: auto for the last publish''s, a path, or none.'
    default: auto
  concurrency:
    description: Requests to the dispatcher at a time, up to 32. Production has 8 workers for all its users.
    default: '4'
  retries:
    description: Repeats of a request after a temporary error, up to 20.
    default: '4'
  timeout:
    description: The seconds that one post may take. A look-up gets at most 120.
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

name: MMODA gallery
description: Publish images, light curves and spectra to the MMODA product gallery. Pull requests get a preview; tags publish.
branding:
  icon: image
  color: blue

inputs:
  token:
    description: An MMODA token with the role gallery contributor. The default is the environment variable ODA_TOKEN. A dry run needs no token.
  manifest:
    description: The path of the manifest, the YAML file that describes your products, relative to the root of the workspace. By default, gallery.yaml is also accepted.
    default: gallery.yml
  dry-run:
    description: Set to true to preview the changes, or to false to publish them. auto publishes for a tag or a release, and previews otherwise. A pull request from a fork never publishes.
    default: auto
  dispatcher-url:
    description: The URL of the dispatcher, the MMODA service that posts to the gallery. It must use https, except on localhost. An empty value is an error.
    default: https://www.astro.unige.ch/mmoda/dispatch-data
  gallery-url:
    description: The gallery's public URL, used to link to products and to fetch their published pictures. With the production dispatcher, it defaults to the production gallery.
  only:
    description: Limit the run to the products with these names, globs or ids. Entries under sources and observations are posted only if a selected product uses them. Write one per line.
  skip-unchanged:
    description: Skip anything that has not changed since the last publish.
    default: 'false'
  keep-going:
    description: If some products have errors, publish the other products anyway. The run still fails.
    default: 'false'
  artifacts:
    description: The names or globs of the workflow artifacts to take files from. Write one per line.
  artifacts-path:
    description: The folder of your repository in which the manifest expects the artifacts' files. The files are read as if they were there, but nothing is written to the folder.
    default: '.'
  artifacts-run-id:
    description: 'The id of the workflow run to take the artifacts from, if it is not the current run. This needs the permission actions: read.'
  comment:
    description: Show the report in a single comment on the pull request, which later runs update.
    default: 'true'
  preview-page:
    description: 'How a preview uploads its page of pictures: zip as an ordinary artifact, html without a zip, so that one click opens it, or none for no page.'
    default: zip
  github-token:
    description: The GitHub token, used to comment on the pull request and to download the last receipt and another run's artifacts.
    default: ${{ github.token }}
  previous-receipt:
    description: 'The receipt (the record of an earlier publish) to compare with: auto for the receipt of the last publish, the path of a receipt, or none.'
    default: auto
  concurrency:
    description: How many requests to send to the dispatcher at once, up to 32. The production dispatcher has 8 workers, shared by all its users.
    default: '4'
  retries:
    description: How many times to retry a request after a temporary error, up to 20.
    default: '4'
  timeout:
    description: The time limit for each request, in seconds. A look-up is never given more than 120 seconds.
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

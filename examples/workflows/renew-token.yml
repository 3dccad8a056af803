# Keeps the secret ODA_TOKEN valid, by renewing it every day. Run this workflow once by hand after you store a new token.
# The workflow needs:
# - an MMODA token with the role "refresh-tokens", which the MMODA team grants on request;
# - the secret SECRETS_WRITER: a fine-grained GitHub token for this repository, with "Secrets: read and write".
# In a public repository, GitHub pauses scheduled workflows after 60 days without activity.
name: Renew the MMODA token

on:
  schedule:
    - cron: '17 4 * * *'
  workflow_dispatch:

permissions: {}

concurrency:
  group: renew-token

jobs:
  renew:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          repository: OWNER/mmoda-gallery-action
          ref: v1
          persist-credentials: false
      - env:
          ODA_TOKEN: ${{ secrets.ODA_TOKEN }}
          GH_TOKEN: ${{ secrets.SECRETS_WRITER }}
        # If the renewal fails, the script stops at its first line, and the secret is left unchanged.
        run: |
          renewed=$(node dist/cli/index.js token renew)
          test -n "$renewed"
          echo "::add-mask::$renewed"
          printf %s "$renewed" | gh secret set ODA_TOKEN --repo "$GITHUB_REPOSITORY"

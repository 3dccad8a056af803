# Previews the gallery's products on a merge request, and publishes them on a tag that starts with v.
# It works as .gitlab-ci.yml, or under another name with "include:" in the pipeline that you have.
# Protect the tags v*, and add the CI/CD variable ODA_TOKEN: masked, protected, and with the environment scope "gallery".
# For a note on merge requests, add an access token with the scope api as GITLAB_TOKEN: masked, with that environment
# scope, and not protected. Anyone who can push a branch can then read it.
.mmoda-gallery-job:
  stage: build # the last stage of your pipeline, but not .post
  inherit: { default: [tags], variables: false } # nothing else of your pipeline reaches these jobs

mmoda-gallery-execute:
  extends: .mmoda-gallery-job
  image: python:3.12
  rules:
    - if: $CI_MERGE_REQUEST_IID
    - if: $CI_COMMIT_TAG =~ /^v/
  script:
    - pip install papermill ipykernel -r requirements.txt
    - mkdir -p out
    - papermill --kernel python3 notebooks/lc.ipynb out/lc.ipynb
    # Hands on what the notebooks wrote, changed or deleted, committed files and submodules included.
    - |
      list() {
        git ls-files -z "$@"
        git ls-files -z --stage | sed -zn 's/^160000[^\t]*\t//p' | while read -r -d '' submodule; do
          (cd "$submodule" && if [ -e .git ]; then list "$@"; elif [ "$1" = --others ]; then find . ! -type d -print0; fi) |
            sed -z "s|^|$submodule/|"
        done
      }
      list --deleted > .mmoda-gallery-deleted
      list --others --modified --exclude=/.mmoda-gallery-written.tar | tar -cf .mmoda-gallery-written.tar --ignore-failed-read --null -T -
  artifacts:
    paths: [.mmoda-gallery-written.tar]

.mmoda-gallery-command:
  extends: .mmoda-gallery-job
  image: node:24
  needs: [mmoda-gallery-execute]
  environment: { name: gallery, action: access } # variables with this scope reach no other job
  variables:
    MMODA_GALLERY: git+https://github.com/OWNER/mmoda-gallery-action.git#v1
  script:
    - tar -xf .mmoda-gallery-written.tar
    - xargs -0 rm -f -- < .mmoda-gallery-deleted
    - export NODE_EXTRA_CA_CERTS="${NODE_EXTRA_CA_CERTS:-$CI_SERVER_TLS_CA_FILE}" # for a private certificate
    - npx --yes --allow-git=all --package "$MMODA_GALLERY" mmoda-gallery ci --skip-unchanged $MMODA_GALLERY_MODE
  artifacts:
    when: always
    paths: [.mmoda-gallery/] # the receipt
  cache: # carries the receipt if the project has no package registry
    key: mmoda-gallery
    when: always
    paths: [.mmoda-gallery/receipts/]

mmoda-gallery-preview:
  extends: .mmoda-gallery-command
  rules:
    - if: $CI_MERGE_REQUEST_IID
  variables: { MMODA_GALLERY_MODE: --dry-run }
  artifacts:
    expose_as: Gallery preview # a link on the merge request
    paths: [.mmoda-gallery/preview.html]
    expire_in: 2 weeks
  cache:
    policy: pull

mmoda-gallery-publish:
  extends: .mmoda-gallery-command
  rules:
    - if: $CI_COMMIT_TAG =~ /^v/
  variables: { MMODA_GALLERY_MODE: --publish }
  resource_group: mmoda-gallery # two publishes never overlap

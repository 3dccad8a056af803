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
  variables:
    MMODA_GALLERY_LEAVE_OUT: '' # folders that the gallery does not need, such as 'data downloads'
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
      archive=.mmoda-gallery-written.tar
      for folder in $MMODA_GALLERY_LEAVE_OUT; do realpath -ms --relative-to=. "$folder"; done > .mmoda-gallery-left-out
      list --others --exclude=/$archive | tar -cf $archive --anchored -X .mmoda-gallery-left-out --ignore-failed-read --null -T -
      list --modified | tar -rf $archive --ignore-failed-read --null -T -
      if [ -n "$(find $archive -size +100M)" ]; then
        echo "The files for the next job take $(du -h --apparent-size $archive | cut -f1), and by default GitLab refuses more than 100 MB."
        echo "Name the folders that the gallery does not need in MMODA_GALLERY_LEAVE_OUT. The largest folders are:"
        du -h --max-depth=2 --exclude=.git --exclude=$archive | sort -h | tail -n 6
      fi
  artifacts:
    paths: [.mmoda-gallery-written.tar]
    expire_in: 2 weeks # until then, a failed publish can be retried without running the notebooks again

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

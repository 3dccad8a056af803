# Save as .gitlab-ci.yml. Merge requests get a preview, and tags publish.
# Add the masked CI/CD variables ODA_TOKEN and, for the note on merge requests, GITLAB_TOKEN.
workflow:
  rules:
    - if: $CI_MERGE_REQUEST_IID
    - if: $CI_COMMIT_TAG

variables:
  MMODA_GALLERY: git+https://github.com/OWNER/mmoda-gallery-action.git#v1

execute:
  stage: build
  image: python:3.12
  script:
    - pip install papermill ipykernel -r requirements.txt
    - mkdir -p out
    - papermill --kernel python3 notebooks/lc.ipynb out/lc.ipynb
  artifacts:
    paths: [out/]

.gallery:
  stage: deploy
  image: node:24
  environment: { name: gallery, action: access } # variables with this scope reach no other job
  script:
    - npx --yes --package "$MMODA_GALLERY" mmoda-gallery ci --skip-unchanged
  artifacts:
    when: always
    paths: [.mmoda-gallery/] # the preview page, or the receipt
  cache: # carries the receipt if the project has no package registry
    key: mmoda-gallery
    when: always
    paths: [.mmoda-gallery/receipts/]

preview:
  extends: .gallery
  rules:
    - if: $CI_MERGE_REQUEST_IID
  cache:
    policy: pull

publish:
  extends: .gallery
  rules:
    - if: $CI_COMMIT_TAG
  resource_group: gallery # two publishes never overlap

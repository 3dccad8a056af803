# Keeps the CI/CD variable ODA_TOKEN valid. Add it with "include:", and schedule a daily pipeline on the default branch.
# It needs:
# - an MMODA token with the role "refresh-tokens", which the MMODA team grants on request;
# - the masked and protected variable VARIABLES_WRITER: a GitLab access token with the scope "api" and the role Maintainer.
mmoda-gallery-renew-token:
  stage: build # any stage of your pipeline, but not .pre or .post
  needs: []
  inherit: { default: [tags], variables: false }
  image: node:24
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  environment: { name: gallery, action: access }
  resource_group: mmoda-gallery-renew-token
  variables:
    GIT_STRATEGY: none
    MMODA_GALLERY: git+https://github.com/OWNER/mmoda-gallery-action.git#v1
  script:
    # A failed renewal ends the job at its first line, so the variable stays as it is.
    - renewed=$(npx --yes --allow-git=all --package "$MMODA_GALLERY" mmoda-gallery token renew)
    - test -n "$renewed"
    # GitLab's answer holds the new token, which is not yet masked. So it is checked, and never shown.
    - >-
      answer=$(printf %s "$renewed" | curl --fail --silent --show-error --retry 3 --request PUT
      ${CI_SERVER_TLS_CA_FILE:+--cacert "$CI_SERVER_TLS_CA_FILE"} --header "PRIVATE-TOKEN: $VARIABLES_WRITER"
      --data-urlencode value@- "$CI_API_V4_URL/projects/$CI_PROJECT_ID/variables/ODA_TOKEN")
    - case "$answer" in *'"key":"ODA_TOKEN"'*) ;; *) echo 'GitLab did not confirm the new token.' && exit 1 ;; esac

import { dump } from 'js-yaml'
import { executionCommands, installCommand, type Starter } from './starter-commands.js'

/** For GitLab CI. Apart from the job that runs the notebooks, it is examples/gitlab-ci.yml. */
export function starterPipeline(starter: Starter): string {
  return `# Previews the gallery's products on a merge request, and publishes them on a tag.
# Add the masked CI/CD variables ODA_TOKEN and, for the note on merge requests, GITLAB_TOKEN.
workflow:
  rules:
    - if: $CI_MERGE_REQUEST_IID
    - if: $CI_COMMIT_TAG

variables:
  MMODA_GALLERY: git+https://github.com/${starter.action}.git#${starter.ref}
${starter.notebooks.length > 0 ? executeJob(starter) : ''}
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
`
}

function executeJob(starter: Starter): string {
  const commands = executionCommands(starter.notebooks).map(command => dump(command, { lineWidth: -1 }).trim())
  return `
execute:
  stage: build
  image: python:3.12
  script:
    - ${[installCommand(starter), ...commands].join('\n    - ')}
  artifacts:
    untracked: true # all that the notebooks wrote
`
}

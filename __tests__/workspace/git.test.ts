import { expect, test } from 'vitest'
import { parseRemote } from '../../src/workspace/git.js'

test.each([
  ['git@github.com:Astro/Survey.git', 'https://github.com'],
  ['ssh://git@ssh.github.com:443/Astro/Survey', 'https://github.com'],
  ['https://user:password@git.example:8443/Astro/Survey.git/', 'https://git.example:8443'],
  ['git@github-work:Astro/Survey.git', 'https://github.com'],
  ['/srv/git/Astro/Survey', undefined],
  ['file:///Astro/Survey', undefined]
])('the remote %s is on %s', (remote, server) =>
  expect(parseRemote(remote)).toEqual(server && { server, name: 'Astro/Survey' })
)

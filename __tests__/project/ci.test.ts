// The repository's own workflows, and the scripts in .ci/ that they run.
import { chmodSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { runProcess } from '../support/processes.js'
import { commit, folderWith, fromRoot, git, repositoryWith, tempFolder, write } from '../support/project.js'

const jobsOf = name => load(String(fromRoot(`.github/workflows/${name}.yml`))).jobs

test('each script of .ci/run is a job of the CI workflow', () => {
  const [install, ...scripts] = String(fromRoot('.ci/run')).match(/^(npm|bash) .*/gm)
  const commands = Object.values(jobsOf('ci')).map(({ steps }) => steps.flatMap(({ run }) => run ?? []))
  expect(commands).toEqual(scripts.map(script => [install, script]))
})

/** A stand-in for gh. It keeps releases as files, changes tags in a bare repository, and refuses what GitHub refuses. */
const GH = `#!/usr/bin/env bash
set -eu
[ "$1 $2" != "$GH_FAILS" ] || exit 1
case "$*" in
  'release view '*) test -e "$RELEASES/$3" ;;
  "release create \${3-} --verify-tag --title \${3-} --notes "*)
    git -C "$REMOTE" show-ref --verify --quiet "refs/tags/$3"
    set -o noclobber
    printf %s "$8" > "$RELEASES/$3" ;;
  'api repos/astro/action/git/refs -f ref='*' -f sha='*)
    git -C "$REMOTE" update-ref "\${4#ref=}" "\${6#sha=}" '' ;;
  'api repos/astro/action/git/refs/tags/'*' --method PATCH -f sha='*' -F force=true')
    git -C "$REMOTE" show-ref --verify --quiet "\${2#*/git/}"
    git -C "$REMOTE" update-ref "\${2#*/git/}" "\${6#sha=}" ;;
  *) echo "unexpected: gh $*" >&2; exit 2 ;;
esac
`

function setUpRelease() {
  const [remote, releases, bin] = [tempFolder(), tempFolder(), folderWith({ gh: GH })]
  chmodSync(join(bin, 'gh'), 0o755)
  git(remote, 'init', '--bare', '--initial-branch=main')
  const author = repositoryWith({ '.ci/release': fromRoot('.ci/release') }, { remote })
  const [checkout, step] = jobsOf('release').release.steps

  /** Pushes an annotated tag for a new commit with this version, and returns the commit. */
  const tag = version => {
    const changelog = `# Changelog\n\n## ${version}\nNew in ${version}.\n\n## 0.9.0\nOld.\n`
    const sha = commit(author, { 'package.json': { version }, 'CHANGELOG.md': changelog })
    git(author, 'tag', '--annotate', '--message', version, `v${version}`)
    git(author, 'push', 'origin', 'main', `v${version}`)
    return sha
  }
  /** Runs the workflow's step in a new checkout of the tag, which is as deep as the workflow asks for. */
  const release = (version, fails = '') => {
    const cwd = tempFolder()
    const depth = checkout.with['fetch-depth'] === 0 ? [] : ['--depth=1']
    git(cwd, 'clone', ...depth, '--branch', `v${version}`, `file://${remote}`, '.')
    const env = {
      PATH: `${bin}:${process.env.PATH}`,
      GITHUB_REF_NAME: `v${version}`,
      GITHUB_REPOSITORY: 'astro/action',
      REMOTE: remote,
      RELEASES: releases,
      GH_FAILS: fails
    }
    return runProcess('bash', ['-ec', step.run], { cwd, env })
  }
  const notesOf = name => readFileSync(join(releases, name), 'utf8')
  return { tag, release, releases, notesOf, targetOf: name => git(remote, 'rev-parse', `refs/tags/${name}`) }
}

describe('the release workflow', () => {
  const PASSES = { code: 0, stderr: '' }

  test("creates the release from the changelog's section, and the first major tag", async () => {
    const { tag, release, notesOf, targetOf } = setUpRelease()
    const sha = tag('1.2.0')
    expect(await release('1.2.0')).toMatchObject(PASSES)
    expect({ notes: notesOf('v1.2.0'), v1: targetOf('v1') }).toEqual({ notes: 'New in 1.2.0.', v1: sha })
  })

  test('keeps a release that was made by hand, and still sets the major tag', async () => {
    const { tag, release, releases, notesOf, targetOf } = setUpRelease()
    const sha = tag('1.2.0')
    write(releases, { 'v1.2.0': 'By hand.' })
    expect(await release('1.2.0')).toMatchObject(PASSES)
    expect({ notes: notesOf('v1.2.0'), v1: targetOf('v1') }).toEqual({ notes: 'By hand.', v1: sha })
  })

  test('moves the major tag forward, but not back for a re-run or a fix to an older version', async () => {
    const { tag, release, releases, targetOf } = setUpRelease()
    tag('1.9.0')
    await release('1.9.0')
    const newest = tag('1.10.0')
    tag('1.9.1')
    for (const version of ['1.10.0', '1.10.0', '1.9.0', '1.9.1']) {
      expect(await release(version), version).toMatchObject(PASSES)
      expect(targetOf('v1'), version).toBe(newest)
    }
    expect(readdirSync(releases).sort()).toEqual(['v1.10.0', 'v1.9.0', 'v1.9.1'])
  })

  test('is not held back by a higher tag that was never released, or by the next major version', async () => {
    const { tag, release, targetOf } = setUpRelease()
    const [, , v2, v1] = ['1.2.0', '1.3.0', '2.0.0', '1.2.1'].map(tag)
    for (const version of ['1.2.0', '2.0.0', '1.2.1']) expect(await release(version), version).toMatchObject(PASSES)
    expect({ v1: targetOf('v1'), v2: targetOf('v2') }).toEqual({ v1, v2 })
  })

  test.each(['release create', 'api repos/astro/action/git/refs/tags/v1'])(
    'fails if GitHub refuses "%s", and a re-run finishes the work',
    async call => {
      const { tag, release, notesOf, targetOf } = setUpRelease()
      const [old, next] = ['1.2.0', '1.3.0'].map(tag)
      await release('1.2.0')
      expect({ code: (await release('1.3.0', call)).code, v1: targetOf('v1') }).toEqual({ code: 1, v1: old })
      expect(await release('1.3.0')).toMatchObject(PASSES)
      expect({ notes: notesOf('v1.3.0'), v1: targetOf('v1') }).toEqual({ notes: 'New in 1.3.0.', v1: next })
    }
  )
})

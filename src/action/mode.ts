import { asObject, asText } from '../json.js'
import type { RunEvent } from './event.js'

export interface Mode {
  dryRun: boolean
  /** Why it was chosen, and how to change it. */
  explanation: string
  /** The workflow asked to publish, and that was refused. */
  overruled?: boolean
}

const TAG_EVENTS = ['push', 'create', 'workflow_dispatch']
const PUBLISHED = ['published', 'released', 'prereleased']

export function chooseMode(input: boolean | 'auto', event: RunEvent, fromFork: boolean): Mode {
  const preview = (why: string, how: string): Mode => ({
    dryRun: true,
    explanation: `Mode: preview (dry run), because ${why}. ${how}`
  })
  const publish = (why: string): Mode => ({
    dryRun: false,
    explanation: `Mode: publish, because ${why}. To preview instead, set dry-run: true.`
  })
  if (input === true) return preview('dry-run is true', 'To publish, set it to auto and push a tag, or to false.')
  if (fromFork) {
    const why = 'the pull request or run comes from a fork, or cannot be shown not to'
    return {
      ...preview(why, 'A fork never publishes, whatever dry-run says: merge it first.'),
      overruled: input === false
    }
  }
  if (input === false) return publish('dry-run is false')

  const release = describeRelease(event)
  if (release) return publish(`dry-run is auto and ${release}`)
  const why = `dry-run is auto and this ${event.name} event is not for a tag or a published release`
  return preview(why, 'To publish, push a tag, publish a release, or set dry-run: false.')
}

function describeRelease({ name, payload, ref }: RunEvent): string | undefined {
  const tag = /^refs\/tags\/(.+)/.exec(ref)?.[1]
  if (name === 'release') {
    // Editing or deleting a release runs on its tag too.
    const { draft, tag_name } = asObject(payload.release)
    const isPublished = PUBLISHED.includes(asText(payload.action) ?? '') && draft !== true
    return isPublished ? `the release ${asText(tag_name) ?? tag} was published` : undefined
  }
  return tag && TAG_EVENTS.includes(name) && payload.deleted !== true ? `this run is for the tag ${tag}` : undefined
}

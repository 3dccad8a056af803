import type { Trigger, Wording } from './host.js'

interface Mode {
  dryRun: boolean
  /** Why this mode was chosen, and how to change it. */
  explanation: string
  /** The user asked to publish, but the job only previews. */
  overruled?: boolean
}

export function chooseMode(dryRun: boolean | 'auto', { event, release, isFork }: Trigger, wording: Wording): Mode {
  const preview = (why: string, how = `To publish, ${wording.howToPublish}.`): Mode => ({
    dryRun: true,
    explanation: `Mode: preview (dry run), because ${why}. ${how}`
  })
  const publish = (why: string): Mode => ({
    dryRun: false,
    explanation: `Mode: publish, because ${why}. To preview instead, ${wording.howToPreview}.`
  })

  if (dryRun === true) return preview(wording.askedToPreview)
  if (isFork) {
    const why = `the ${wording.request} or run comes from a fork, or its origin cannot be confirmed`
    return {
      ...preview(why, 'A fork never publishes, even when asked to: merge its changes first.'),
      overruled: dryRun === false
    }
  }
  if (dryRun === false) return publish(wording.askedToPublish)
  if (release) return publish(`${wording.askedForNeither} and ${release}`)
  return preview(`${wording.askedForNeither} and this ${event} is not for a tag or a published release`)
}

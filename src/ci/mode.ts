/** What started a job, as far as it decides between a preview and a publish. */
export interface Trigger {
  /** The host's name for the event, such as push. */
  event: string
  /** Set for a tag or a published release. It follows "because" in the log, as in "this run is for the tag v1". */
  release?: string
  isFork: boolean
}

export interface Mode {
  dryRun: boolean
  /** Why it was chosen, and how to change it. */
  explanation: string
  /** The user asked to publish, and that was refused. */
  overruled?: boolean
}

export function chooseMode(dryRun: boolean | 'auto', { event, release, isFork }: Trigger): Mode {
  if (dryRun === true) return preview('dry-run is true', 'To publish, set it to auto and push a tag, or to false.')
  if (isFork) {
    const why = 'the pull request or run comes from a fork, or cannot be shown not to'
    return {
      ...preview(why, 'A fork never publishes, whatever dry-run says: merge it first.'),
      overruled: dryRun === false
    }
  }
  if (dryRun === false) return publish('dry-run is false')
  if (release) return publish(`dry-run is auto and ${release}`)
  const why = `dry-run is auto and this ${event} event is not for a tag or a published release`
  return preview(why, 'To publish, push a tag, publish a release, or set dry-run: false.')
}

function preview(why: string, how: string): Mode {
  return { dryRun: true, explanation: `Mode: preview (dry run), because ${why}. ${how}` }
}

function publish(why: string): Mode {
  return { dryRun: false, explanation: `Mode: publish, because ${why}. To preview instead, set dry-run: true.` }
}

import { resolve } from 'node:path'
import * as core from '@actions/core'
import { formatLocation, type Location } from '../common/problems.js'
import type { Secret } from '../common/secret.js'
import { escapeLog } from '../report/escape.js'
import { type GroupedProblem, problemText } from '../report/problems.js'
import { findCheckout } from '../workspace/git.js'
import { relativePosix } from '../workspace/workspace.js'

/**
 * All output to the runner's log goes through this class. It hides the token, and escapes any text that the runner
 * would read as a command.
 */
export class Log {
  constructor(
    private readonly secret: Secret,
    private readonly workspace: string
  ) {}

  info(text: string): void {
    core.info(this.clean(text))
  }

  group(title: string, parts: Iterable<string>): void {
    core.startGroup(this.clean(title))
    for (const text of parts) this.info(text)
    core.endGroup()
  }

  /** The log shows only an annotation's message, so the message includes the file and line too. */
  annotate(problem: GroupedProblem): void {
    const { severity, at } = problem
    const message = `${at ? `${formatLocation(at)}: ` : ''}${problemText(problem)}`
    core[severity](this.clean(message), at && { file: this.clean(this.inRepository(at)), startLine: at.line })
  }

  /** GitHub needs an annotation's path relative to the repository, which may be checked out in a subfolder. */
  private inRepository({ file }: Location): string {
    const path = resolve(this.workspace, file)
    return relativePosix(findCheckout(path, this.workspace) ?? this.workspace, path)
  }

  private clean(text: string): string {
    return escapeLog(this.secret.hide(text))
  }
}

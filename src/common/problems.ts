export interface Location {
  file: string
  line: number
}

export type Severity = 'error' | 'warning' | 'notice'

export interface Problem {
  severity: Severity
  message: string
  at?: Location
  /** Advice that many problems may share, such as a list of valid choices. A report shows each hint only once. */
  hint?: string
}

/** An error that the user can fix. Its message says what is wrong and how to fix it. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly at?: Location
  ) {
    super(message)
  }
}

/** A read-only view of one stage's problems, which is passed to the later stages. */
export interface ProblemList {
  readonly list: readonly Problem[]
  /** An error was reported. Warnings and notices do not fail anything. */
  readonly failed: boolean
}

/** Collects problems instead of stopping at the first, so that one run reports them all. */
export class Problems implements ProblemList {
  readonly list: Problem[] = []
  failed = false

  /** Starts with a copy of the problems of earlier stages. Their own lists are not modified. */
  constructor(...earlier: ProblemList[]) {
    for (const problems of earlier) this.include(problems)
  }

  include({ list, failed }: ProblemList): void {
    for (const problem of list) this.list.push(problem)
    this.failed ||= failed
  }

  error(message: string, at?: Location, hint?: string): void {
    this.list.push({ severity: 'error', message, at, hint })
    this.failed = true
  }

  warning(message: string, at?: Location): void {
    this.list.push({ severity: 'warning', message, at })
  }

  notice(message: string, at?: Location, hint?: string): void {
    this.list.push({ severity: 'notice', message, at, hint })
  }

  /** Records an InputError. Any other error is a bug, and is rethrown. */
  record(error: unknown, at?: Location, key?: string): undefined {
    if (!(error instanceof InputError)) throw error
    this.error(key ? `${key}: ${error.message}` : error.message, error.at ?? at)
  }

  /** Returns the result of `work`. If `work` throws an InputError, records the error and returns undefined. */
  attempt<T>(work: () => T, at?: Location, key?: string): T | undefined {
    try {
      return work()
    } catch (error) {
      return this.record(error, at, key)
    }
  }
}

export function formatLocation({ file, line }: Location): string {
  return `${file}:${line}`
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

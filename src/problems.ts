export interface Location {
  file: string
  line: number
}

export type Severity = 'error' | 'warning' | 'notice'

export interface Problem {
  severity: Severity
  message: string
  at?: Location
}

/** Something the user can put right. Its message says what, and how. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly at?: Location
  ) {
    super(message)
  }
}

/** Collects problems instead of stopping at the first, so that one run reports them all. */
export class Problems {
  readonly list: Problem[] = []

  get failed(): boolean {
    return this.list.some(isError)
  }

  error(message: string, at?: Location): void {
    this.list.push({ severity: 'error', message, at })
  }

  warning(message: string, at?: Location): void {
    this.list.push({ severity: 'warning', message, at })
  }

  notice(message: string, at?: Location): void {
    this.list.push({ severity: 'notice', message, at })
  }

  /** Records an InputError. Anything else is a bug, and is thrown on. */
  record(error: unknown, at?: Location, key?: string): undefined {
    if (!(error instanceof InputError)) throw error
    this.error(key ? `${key}: ${error.message}` : error.message, error.at ?? at)
  }

  /** Gives the result of `work`, or records why there is none. */
  attempt<T>(work: () => T, at?: Location, key?: string): T | undefined {
    try {
      return work()
    } catch (error) {
      return this.record(error, at, key)
    }
  }
}

export function isError(problem: Problem): boolean {
  return problem.severity === 'error'
}

export function formatLocation({ file, line }: Location): string {
  return `${file}:${line}`
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

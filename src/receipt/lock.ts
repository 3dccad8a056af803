import { randomUUID } from 'node:crypto'
import { readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { getOrCreate } from '../common/maps.js'
import { tryOrUndefined } from '../workspace/disk.js'

/** A lock is held for milliseconds. A claim that stays for this long was left by a process that was killed. */
const ABANDONED_MS = 5000
const MAX_PAUSE_MS = 50

/**
 * Runs `work` while no other process holds the lock on `path`.
 *
 * A process writes a claim, which is an empty file with a unique name, and holds the lock if it then finds no other
 * claim. Otherwise it withdraws its claim and tries again. A single lock file would be simpler, but two processes that
 * both found it abandoned could remove each other's new lock.
 */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const file = tryOrUndefined(() => realpathSync(path)) ?? path
  const [folder, prefix] = [dirname(file), `.${basename(file)}.lock-`]
  const firstSeen = new Map<string, number>()
  for (;;) {
    const own = prefix + randomUUID()
    writeFileSync(join(folder, own), '')
    try {
      const others = readdirSync(folder).filter(name => name.startsWith(prefix) && name !== own)
      const isHeld = (name: string): boolean => Date.now() - getOrCreate(firstSeen, name, Date.now) < ABANDONED_MS
      if (others.filter(isHeld).length === 0) {
        for (const name of others) tryOrUndefined(() => rmSync(join(folder, name)))
        return await work()
      }
    } finally {
      rmSync(join(folder, own), { force: true })
    }
    await setTimeout(Math.random() * MAX_PAUSE_MS)
  }
}

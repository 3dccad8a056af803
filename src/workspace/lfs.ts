import { InputError } from '../problems.js'

export function assertNotLfsPointer(head: Buffer, label: string): void {
  if (head.toString('latin1', 0, 24) === 'version https://git-lfs.') {
    throw new InputError(
      `${label} is a Git LFS pointer, not the file. Check out with "lfs: true", or run "git lfs pull".`
    )
  }
}

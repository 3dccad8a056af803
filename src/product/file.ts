import type { Location } from '../common/problems.js'
import type { FileGroup } from '../gallery/form.js'
import type { Content } from '../workspace/content.js'

/** A file that an entry asks for. */
export interface Attachment {
  group: FileGroup
  name: string
  content: Content
  /** The manifest key that asked for the file. `at` is the location of that key. */
  key: string
  at: Location
}

/** A file that has been read and has passed the checks, and so can be sent. */
export interface CheckedFile extends Attachment {
  sha256: string
  /**
   * A hash that ignores the FITS date and checksums, the gzip header, and a PNG's program and time, so that it stays the
   * same when the same data are written again.
   */
  contentSha256: string
  /** The name under which the file is sent. It is final only once the files of all products are known. */
  storedName: string
  /**
   * True if another file of the product refers to this file by name, as a spectrum refers to its response. Such a file
   * must keep its name.
   */
  isCompanion?: boolean
  /** The original name, if the file was renamed so that the HTML image loads the right copy. */
  renamedFrom?: string
  /** For an HTML image, the names of the attached files that it was rewritten to load. */
  loads?: string[]
  /** For an HTML image, true if it loads the gallery's libraries or files, and so works only on the gallery. */
  needsGallery?: boolean
  /** For a drawn picture, a hash of all the inputs of the drawing. */
  drawnFrom?: string
  /**
   * Set if drawing was skipped because the gallery already has the picture. `content` is then empty, and this function
   * draws the picture on demand.
   */
  draw?: () => Promise<CheckedFile>
}

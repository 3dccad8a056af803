import type { Location } from '../common/problems.js'
import type { FileGroup } from '../gallery/form.js'
import type { Content } from '../workspace/content.js'

/** A file that an entry asks for. */
export interface Attachment {
  group: FileGroup
  name: string
  content: Content
  /** The key that asked for it, and its place. */
  key: string
  at: Location
}

/** A file that has been read, and is fit to send. */
export interface CheckedFile extends Attachment {
  sha256: string
  /**
   * A hash that ignores the date and checksums of FITS and the header of gzip, so that rewriting the same data keeps
   * it.
   */
  contentSha256: string
  /** The name under which it is sent. It is settled when the files of all products are known. */
  storedName: string
  /** Another file of the product names it, as a spectrum names its response. So it must keep its name. */
  isCompanion?: boolean
  /** The name that it had, if it was given another so that the HTML image finds it. */
  renamedFrom?: string
  /** For an HTML image, the names of the files that it was pointed at. */
  loads?: string[]
  /** For an HTML image: it loads the gallery's libraries or files, and so shows only there. */
  needsGallery?: boolean
  /** For a drawn picture, a hash of all that it depends on. */
  drawnFrom?: string
  /** Set if the picture was not drawn, because the gallery has it. Its content is then empty, and this draws it. */
  draw?: () => Promise<CheckedFile>
}

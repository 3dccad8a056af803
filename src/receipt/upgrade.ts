// Converts records from earlier releases to the current format. Their various markers of doubt become `unconfirmed`.

import { BLOCK_BYTES } from '../fits/scanner.js'
import { nameCollisions } from '../product/stored-names.js'
import type { Recorded, RecordedFile } from './receipt.js'

type OlderFile = RecordedFile & { unconfirmed?: boolean }
type OlderRecord = Recorded & { files: OlderFile[]; unknown_fields?: string[]; set_by_others?: string[] }

export function upgrade<Named extends { record: OlderRecord }>(all: Named[]): Named[] {
  // Releases that wrote no stored_name uploaded different files of the same name in parallel, so the gallery may have
  // mixed those files up.
  const mixedUp = nameCollisions(all.map(({ record }) => record.files.filter(file => !file.stored_name)))
  const isInDoubt = (file: OlderFile): boolean => file.unconfirmed === true || mixedUp.has(file)
  return all.map(named => {
    const { files, unknown_fields, unconfirmed } = named.record
    const record = {
      ...named.record,
      // A file without an id is sent again.
      files: files.map(file => ({ ...upgradeFile(file), file_id: isInDoubt(file) ? null : file.file_id })),
      unconfirmed: unconfirmed === true || Boolean(unknown_fields?.length) || files.some(isInDoubt) || undefined,
      unknown_fields: undefined,
      set_by_others: undefined
    }
    return { ...named, record }
  })
}

function upgradeFile(file: OlderFile): OlderFile {
  if (file.stored_name) return { ...file, unconfirmed: undefined }
  // Releases that wrote no stored_name gave an uncompressed file named .gz the same content hash as its properly
  // gzipped version. Drop that hash, or the corrected file would count as unchanged.
  const mayBePlain = /\.gz$/i.test(file.name) && (file.size % BLOCK_BYTES === 0 || file.sha256 === file.content_sha256)
  return { ...file, stored_name: file.name, content_sha256: mayBePlain ? undefined : file.content_sha256 }
}

import { messageOf } from '../common/problems.js'
import { type Form, type Upload, withoutHtmlCopy } from '../gallery/form.js'
import { withoutLongerIds } from '../gallery/longer-ids.js'
import type { StoredNode } from '../gallery/node.js'
import type { Row } from '../gallery/replies.js'
import { checkDuplicates, CREATED_AGAIN, WAS_TAKEN_DOWN } from '../plan/checks.js'
import type { ProductStep } from '../plan/step.js'
import type { Connection } from './connection.js'
import { isRecordedNode, postChangedFiles } from './files.js'
import { resultFromReply } from './record.js'
import type { Result } from './result.js'
import { Verification } from './verification.js'
import { verifyPeriod } from './verify-period.js'
import { incompleteGroups, type KnownNodes, verifyProduct } from './verify-product.js'

export async function saveProduct(step: ProductStep, connection: Connection, known: KnownNodes): Promise<Result> {
  const reply = await postChangedFiles(step, connection, files => post(step, files, connection))
  const { node } = reply
  const existed = wasFound(step, node) || isRecordedNode(node, step.lastRecord)
  const check = new Verification(step)
  if (!existed && step.lastRecord?.nid) check.warn(`${WAS_TAKEN_DOWN} ${CREATED_AGAIN}`)
  if (node.isHidden) {
    check.warn(
      'A curator has hidden it on the gallery, so visitors cannot open it. ' +
        'Ask the MMODA team why, or take it out of the manifest.'
    )
  }
  verifyProduct(step, node, known, check)
  verifyPeriod(step, node, existed, known, check)
  if (connection.lostReplies.has(step) && !connection.stopped) await checkForDuplicate(step, connection, check)
  return resultFromReply(step, existed ? 'updated' : 'created', reply, check)
}

function wasFound({ listing }: ProductStep, { nid }: { nid: string }): boolean {
  return listing?.rows.some(row => row.nid === nid) ?? false
}

async function post(step: ProductStep, files: Upload[], connection: Connection): Promise<StoredNode> {
  const { gallery } = connection
  const { form, title } = step
  const request = (form: Form, uploads: Upload[]) => (): Promise<StoredNode> =>
    gallery.postProduct(form, uploads, title.implicit)
  // A look-up can show that a product was created, but not that it was updated. The title is compared too, in case the
  // gallery also returns products whose ids merely contain this id.
  const findCreated = async (): Promise<Row | undefined> =>
    (await gallery.findProducts(step.id, true)).find(
      row => !wasFound(step, row) && row.title.trim() === (title.expected ?? row.title).trim()
    )

  const stored = await connection.write<StoredNode | Row>(step, request(form, files), findCreated)
  if ('url' in stored) {
    const mustRemoveCopy = stored.hasHtmlCopy && step.submission.cleared.includes('html')
    return mustRemoveCopy ? connection.write(step, request(withoutHtmlCopy(form), [])) : stored
  }
  // The post whose reply was lost did create the product. Posting only the fields gets a reply to verify, without
  // repeating a slow upload.
  const node = await connection.write(step, request(form, []))
  const hasFiles = node.nid === stored.nid && incompleteGroups(files, node).length === 0
  return hasFiles || files.length === 0 ? node : connection.write(step, request(form, files))
}

/** A post that was retried after a lost reply may have created a duplicate product. */
async function checkForDuplicate(step: ProductStep, connection: Connection, { problems }: Verification): Promise<void> {
  const { id, name, at, listing } = step
  if (listing && listing.rows.length > 1) return // The plan has already reported the duplicates.
  const list = (id: string): Promise<Row[]> => connection.retry(name, () => connection.gallery.findProducts(id, true))
  try {
    checkDuplicates(id, await withoutLongerIds(id, await list(id), 1, list), at, problems)
  } catch (error) {
    problems.warning(`Could not check that the gallery has this product only once. ${messageOf(error)}`, at)
  }
}

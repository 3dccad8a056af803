import { checkedOutCommit, existsIn, isCommittedIn } from '../ci/checkout.js'
import { Problems } from '../common/problems.js'
import type { Origin, Revision } from '../product/permalink.js'
import { remoteOf } from '../workspace/git.js'
import type { Pipeline } from './pipeline.js'

/** GitLab puts a project's pages under /-/, to distinguish them from subgroups. */
const PAGES_PATH = '/-'

export function pipelineOrigin({ sha, project, mergeRequest }: Pipeline, root: string): Origin {
  const problems = new Problems()

  /** A submodule, or a repository that the job has cloned. */
  const otherRevision = (top: string): Revision | undefined => {
    const [commit, repository] = [checkedOutCommit(top, sha, problems), remoteOf(top)]
    if (!commit || !repository) return undefined
    const pagesPath = repository.server === project.repository.server ? PAGES_PATH : ''
    return { commit, repository, top, pagesPath, isCommitted: isCommittedIn(top, [commit], problems) }
  }

  const revisionOf = (checkout: string | undefined): Revision | undefined => {
    if (checkout && checkout !== root) return otherRevision(checkout)
    const checkedOut = checkout && checkedOutCommit(root, sha, problems)
    const linked =
      mergeRequest && [undefined, sha, mergeRequest.head].includes(checkedOut)
        ? { commit: mergeRequest.head, repository: mergeRequest.source }
        : { commit: checkedOut ?? sha, repository: project.repository }
    const isCommitted = checkedOut ? isCommittedIn(root, [linked.commit, checkedOut], problems) : existsIn(root)
    return linked.commit ? { ...linked, top: root, pagesPath: PAGES_PATH, isCommitted } : undefined
  }
  return { defaultNamespace: project.repository.name.toLowerCase(), problems, revisionOf }
}

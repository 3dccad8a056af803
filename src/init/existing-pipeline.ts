import { CORE_SCHEMA, defineSequenceTag, loadAll, mergeTag } from 'js-yaml'
import { asList, asObject, asText, type JsonObject } from '../common/json.js'
import { tryOrUndefined } from '../workspace/disk.js'
import type { Starter } from './commands.js'
import { starterPipeline } from './pipeline.js'
import type { Repository } from './repository.js'

const PIPELINE_FILE = '.gitlab-ci.yml'
const JOBS_FILE = '.gitlab/mmoda-gallery.yml'

/**
 * GitLab does not start a pipeline whose jobs are all in these stages. The gallery's jobs avoid them, because they may
 * be the only jobs of a merge request.
 */
const EDGE_STAGES = ['.pre', '.post']

/** GitLab adds this tag to YAML. It only has to parse here, so what it refers to is ignored. */
const REFERENCE_TAG = defineSequenceTag('!reference', {
  create: () => [],
  addItem: () => undefined,
  identify: () => false
})
const SCHEMA = CORE_SCHEMA.withTags(mergeTag, REFERENCE_TAG)

interface PipelineFile {
  path: string
  text: string
  /** Undefined if the file is not YAML that can be read here. */
  config?: JsonObject
}

/**
 * Chooses the file for the gallery's jobs, with advice on what the user still has to do. If a file already exists at
 * `path`, the caller must not overwrite it.
 */
export function placeJobs(starter: Starter, repository: Repository): { path: string; text: string; advice?: string } {
  const main = readPipelineFile(repository, PIPELINE_FILE) ?? readPipelineFile(repository, '.gitlab-ci.yaml')
  if (!main) return { path: PIPELINE_FILE, text: starterPipeline(starter) }
  const { files, isComplete } = withIncludes(repository, main)
  // A second set of jobs would publish everything twice.
  const withJobs = files.find(({ text }) => /^[^#\n]*mmoda-gallery ci\b/m.test(text))
  const manifest = `${starter.folder}/gallery.yml`
  if (withJobs && starter.folder && !withJobs.text.includes(manifest)) {
    return {
      ...withJobs,
      advice: `The jobs in ${withJobs.path} publish another manifest. Add a copy of them that runs: mmoda-gallery ci ${manifest}`
    }
  }
  if (withJobs) return withJobs

  const stages = asList(files.find(({ config }) => config?.stages)?.config?.stages).flat(Infinity)
  const lastStage = stages.map(asText).findLast(stage => stage && !EDGE_STAGES.includes(stage))
  const isStageKnown = isComplete || main.config?.stages !== undefined
  const advice = [
    howToInclude(main),
    !isStageKnown &&
      `Not all of the pipeline could be read. Check that the stage in ${JOBS_FILE} is the last stage of your pipeline.`,
    files.some(({ config }) => asObject(config?.workflow).rules) &&
      'The pipeline has workflow rules. The jobs run only if those rules allow pipelines for merge requests and tags.'
  ]
  const text = starterPipeline(starter, lastStage)
  return { path: JOBS_FILE, text, advice: advice.filter(Boolean).join('\n\n') }
}

function howToInclude({ path, config }: PipelineFile): string | undefined {
  const item = `  - local: ${JOBS_FILE}`
  const included = config?.include
  if (!included) return `Add the jobs to your pipeline, with these lines in ${path}:\n\ninclude:\n${item}`
  if ([included].flat().map(localPath).includes(JOBS_FILE)) return undefined
  // If the user added a second "include" key, GitLab would read only the last one.
  const list = Array.isArray(included) ? 'the list under "include:"' : '"include:", which has to become a list,'
  return `Add the jobs to your pipeline, with this item in ${list} in ${path}:\n\n${item}`
}

/**
 * The main file and the local files that it includes, in order of precedence: if two files set the same key, the
 * earlier file wins. `isComplete` is false if any of the pipeline's files could not be read.
 */
function withIncludes(repository: Repository, main: PipelineFile): { files: PipelineFile[]; isComplete: boolean } {
  const files: PipelineFile[] = []
  let isComplete = true
  const visit = (file: PipelineFile): void => {
    files.push(file)
    if (!file.config) isComplete = false
    for (const path of [file.config?.include ?? []].flat().map(localPath).reverse()) {
      if (files.some(seen => seen.path === path)) continue
      const included = path === undefined ? undefined : readPipelineFile(repository, path)
      if (included) visit(included)
      else if (path !== JOBS_FILE) isComplete = false
    }
  }
  visit(main)
  return { files, isComplete }
}

/** The path that an item of `include` names in this project, if it names one. */
function localPath(item: unknown): string | undefined {
  return (asText(item) ?? asText(asObject(item).local))?.replace(/^\.?\//, '')
}

function readPipelineFile(repository: Repository, path: string): PipelineFile | undefined {
  const text = tryOrUndefined(() => repository.read(path))
  if (text === undefined) return undefined
  // The last YAML document is the pipeline, since a first document may declare inputs. The option `json` allows
  // duplicate keys, as GitLab does.
  return { path, text, config: tryOrUndefined(() => asObject(loadAll(text, { schema: SCHEMA, json: true }).at(-1))) }
}

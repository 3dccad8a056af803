import { readFileSync } from 'node:fs'
import { Problems } from '../../src/common/problems.js'
import { readSettings } from '../../src/common/settings.js'
import { renderHtml } from '../../src/report/html.js'
import { groupProblems } from '../../src/report/problems.js'
import { productsOf } from '../../src/report/report.js'
import { renderProblem, renderReport } from '../../src/report/text.js'
import { run } from '../../src/run.js'
import { startSandbox } from '../../src/sandbox/server.js'
import { sandboxToken } from '../../src/sandbox/tokens.js'
import { Workspace } from '../../src/workspace/workspace.js'
import { defer } from './cleanup.js'
import { folderWith } from './project.js'

export const TOKEN = sandboxToken()
export const POST = '/post_product_to_gallery'
export const COMMIT = '0123456789abcdef0123456789abcdef01234567'
const WITHOUT_FILES = /As a new product, it would have no picture/

/** A sandbox that records its requests. Set `fault` to answer in its place, or around it. */
export async function startGallery(options = {}) {
  let inFlight = 0
  const sandbox = await startSandbox({
    ...options,
    intercept: async (request, serve, response) => {
      const { method, path, params, files } = request
      const names = Object.fromEntries([...files].map(([part, { name }]) => [part, name]))
      const seen = { method, path, form: Object.fromEntries(params), files: names }
      gallery.requests.push(seen)
      gallery.mostInFlight = Math.max(gallery.mostInFlight, ++inFlight)
      try {
        const answer = await gallery.fault?.(seen, serve, response)
        return response.destroyed || answer === 'silence' ? undefined : (answer ?? (await serve()))
      } finally {
        inFlight--
      }
    }
  })
  defer(sandbox.close)
  const gallery = {
    ...sandbox,
    requests: [],
    mostInFlight: 0,
    fault: undefined,
    writes: () => gallery.requests.filter(({ method }) => method === 'POST'),
    product: id => sandbox.store.findProducts(id)[0],
    /** The bytes that a product shows, in the order picture, data, HTML. */
    bytesOf: id =>
      ['image', 'fits', 'html']
        .flatMap(group => gallery.product(id)[group] ?? [])
        .map(({ path }) => readFileSync(path)),
    /** Lets `fault` answer the first `times` requests to `path`. */
    failFirst(times, path, fault) {
      gallery.fault = (request, ...rest) => (request.path === path && times-- > 0 ? fault(request, ...rest) : undefined)
    }
  }
  return gallery
}

/** Runs a project's gallery.yml in this process, with short waits. Without a gallery it is an offline plan. */
export async function runProject(project, gallery = undefined, options = {}) {
  const folder = typeof project === 'string' ? project : folderWith(project)
  const {
    signals = { stop: new AbortController().signal, abandon: new AbortController().signal },
    settings,
    commit = COMMIT,
    previous,
    repository = 'astro/survey',
    ...job
  } = options
  const defaults = readSettings(name => (name === 'dispatcher-url' ? (gallery?.url ?? 'http://127.0.0.1:9') : ''))
  const revision = {
    repository: { server: 'https://github.com', name: repository },
    commit,
    top: folder,
    isCommitted: () => true
  }
  const log = []
  const { report, receipt, replacesLastReceipt } = await run({
    manifest: 'gallery.yml',
    workspace: new Workspace(folder),
    origin: { defaultNamespace: repository, revisionOf: () => revision, problems: new Problems() },
    settings: { ...defaults, backoffMs: 1, watchMs: 100, ...settings },
    token: TOKEN,
    mode: gallery ? 'publish' : 'offline',
    signals,
    log: line => log.push(line),
    readPrevious: async () => previous,
    ...job
  })
  const problems = severity =>
    groupProblems(report)
      .filter(problem => problem.severity === severity)
      .map(renderProblem)
  return {
    report,
    receipt,
    replacesLastReceipt,
    log,
    products: productsOf(report),
    observations: report.items.filter(({ kind }) => kind === 'observation'),
    statuses: productsOf(report).map(({ status }) => status),
    errors: problems('error'),
    // Most tests leave files out to stay short, so the warning about that is kept apart from the others.
    warnings: problems('warning').filter(text => !WITHOUT_FILES.test(text)),
    withoutFiles: problems('warning').filter(text => WITHOUT_FILES.test(text)),
    notices: problems('notice')
  }
}

export const textOf = report => [...renderReport(report)].join('\n')
export const pageOf = report => [...renderHtml(report)].join('\n')

/** A manifest of one product called p, whose keys start on line 3. */
export const oneProduct = keys => `products:\n  - name: p\n${keys.replace(/^/gm, '    ')}\n`

/**
 * A gallery to publish to again and again. Each run gets the receipt of the publish before it, as in CI, and also gives
 * the posts that it made. `products` is the manifest's list, or the whole manifest if it is a text.
 */
export async function startSeries(site = {}, settings = {}) {
  const gallery = await startGallery()
  Object.assign(gallery.store.site, site)
  let previous
  const run = async (products, { files = {}, ...options } = {}) => {
    gallery.requests.length = 0
    const project = { 'gallery.yml': typeof products === 'string' ? products : { products }, ...files }
    const result = await runProject(project, gallery, {
      previous,
      ...options,
      settings: { ...settings, ...options.settings }
    })
    if (!result.report.dryRun) previous = JSON.parse(JSON.stringify(result.receipt))
    return { ...result, posts: gallery.writes() }
  }
  return { gallery, store: gallery.store, run }
}

// ncc's own --license option misses most of the packages in a bundle's entry chunk.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/
const NOTICE_FILE = /^(licen[cs]e|copying|notice|copyrightnotice)/i

/** The licence notices of all the packages that these modules belong to. */
export function noticesFor(modulePaths) {
  const folders = new Set(modulePaths.flatMap(path => PACKAGE_FOLDER.exec(path.replaceAll('\\', '/'))?.[0] ?? []))
  const notices = new Set([...folders].map(noticeOf))
  return `The bundles in this folder contain the following packages.\n\n${[...notices].sort().join('\n\n')}\n`
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const texts = readdirSync(folder)
    .filter(file => NOTICE_FILE.test(file))
    .sort()
    .map(file => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim())
  const withoutFile = `This package ships no licence file. Its author is ${author?.name ?? author ?? 'not stated'}.`
  const heading = `==== ${name} ${version} (${license ?? 'no licence stated'}) ====`
  return [heading, ...(texts.length > 0 ? texts : [withoutFile])].join('\n\n')
}

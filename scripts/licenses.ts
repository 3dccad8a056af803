// ncc's own --license option misses most of the packages in a bundle's entry chunk.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const PACKAGE_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/
const NOTICE_FILE = /^(licen[cs]e|copying|notice|copyrightnotice)/i
/** This project's own licence is the MIT licence, so its terms can be taken from there. */
const MIT_TERMS = /Permission is hereby granted[^]*\S/.exec(readFileSync('LICENSE', 'utf8'))[0]

/** The licence notices of all the packages that these modules belong to. */
export function noticesFor(modulePaths) {
  const folders = new Set(modulePaths.flatMap(path => PACKAGE_FOLDER.exec(path.replaceAll('\\', '/'))?.[0] ?? []))
  const notices = new Set([...folders].map(noticeOf))
  return `The bundles in this folder contain the following packages.\n\n${[...notices].sort().join('\n\n')}\n`
}

function noticeOf(folder) {
  const { name, version, license, author, repository } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const texts = readdirSync(folder)
    .filter(file => NOTICE_FILE.test(file))
    .sort()
    .map(file => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim())
  const withoutFile = [
    `This package ships no licence file. Its author is ${author?.name ?? author ?? 'not stated'}.`,
    license?.startsWith('MIT') ? MIT_TERMS : `Its source is at ${repository?.url ?? repository}`
  ]
  const heading = `==== ${name} ${version} (${license ?? 'no licence stated'}) ====`
  return [heading, ...(texts.length > 0 ? texts : withoutFile)].join('\n\n')
}

import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The files that drawing needs and that are not code: each one's name in dist/assets, and its path in node_modules. */
export const ASSETS = {
  'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
  'DejaVuSans.ttf': 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf'
}

/** One copy serves the action in dist/ and the command in dist/command/. From source, the packages are read. */
export function readAsset(name: keyof typeof ASSETS): Buffer {
  const here = dirname(fileURLToPath(import.meta.url))
  const places = [`assets/${name}`, `../assets/${name}`, `../../node_modules/${ASSETS[name]}`]
  const path = places.map(place => join(here, place)).find(candidate => existsSync(candidate))
  if (!path) throw new Error(`dist/assets/${name} is missing from this installation.`)
  return readFileSync(path)
}

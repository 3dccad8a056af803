import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** The non-code files that drawing needs. Each key is a name in dist/assets, and its value a path in node_modules. */
export const ASSETS = {
  'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
  'DejaVuSans.ttf': 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf'
}

/**
 * The action in dist/ and the command in dist/command/ share one copy of the assets. When running from source, the assets
 * are read from node_modules.
 */
export function readAsset(name: keyof typeof ASSETS): Buffer {
  const here = dirname(fileURLToPath(import.meta.url))
  const places = [`assets/${name}`, `../assets/${name}`, `../../node_modules/${ASSETS[name]}`]
  const path = places.map(place => join(here, place)).find(candidate => existsSync(candidate))
  if (!path) throw new Error(`dist/assets/${name} is missing from this installation.`)
  return readFileSync(path)
}

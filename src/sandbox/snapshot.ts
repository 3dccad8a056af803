import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { type Addresses, homePage, nodePage } from './pages.js'
import type { Store } from './store.js'

const ADDRESSES: Addresses = {
  home: 'index.html',
  node: ({ nid }) => `node-${nid}.html`,
  file: ({ id, name }) => `files/${id}-${name.replace(/[^\w.-]/g, '_')}`
}

/** Saves the gallery's pages and files, to browse after the sandbox has stopped. Returns the path of the home page. */
export function saveSnapshot(store: Store, folder: string): string {
  mkdirSync(join(folder, 'files'), { recursive: true })
  for (const file of store.files) copyFileSync(file.path, join(folder, ADDRESSES.file(file)))
  for (const node of [...store.products, ...store.sources, ...store.observations]) {
    writeFileSync(join(folder, ADDRESSES.node(node)), nodePage(store, node.nid, ADDRESSES) ?? '')
  }
  const home = join(folder, ADDRESSES.home)
  writeFileSync(home, homePage(store, ADDRESSES))
  return home
}

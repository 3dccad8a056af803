import { TOKEN } from './gallery.js'

/** Sends a recorded request again. `files` maps a part to its file name, or to its name and bytes. */
export function replay(url, { method, path, query, form, files }, token = TOKEN) {
  const params = Object.entries(query ?? form ?? {}).flatMap(([key, value]) =>
    [value].flat().map(item => [key, key === 'token' ? token : item])
  )
  let body = form && new URLSearchParams(params)
  if (files) {
    body = new FormData()
    for (const [key, value] of params) body.append(key, value)
    for (const [part, file] of Object.entries(files)) {
      const { name = file, content = 'bytes' } = file
      body.append(part, new Blob([content]), name)
    }
  }
  return fetch(`${url}${path}?${new URLSearchParams(query ? params : [])}`, { method, body })
}

/** Leaves out what the sandbox cannot know: clocks, uuids, INTEGRAL's revolutions and the server's versions. */
export function comparable(json) {
  const drop = (key, value) => {
    if (/^(field_)?(rev1|rev2|span_rev)$|_version|^(installed_instruments|debug_mode|config|file_content)$/.test(key)) {
      return undefined
    }
    if (key === 'revnum') return typeof value
    return /^(uuid|created|changed)$/.test(key) ? Object.keys(value[0]) : value
  }
  return JSON.parse(JSON.stringify(json, drop))
}

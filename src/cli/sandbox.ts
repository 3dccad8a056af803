import { once } from 'node:events'
import { InputError } from '../common/problems.js'
import { readWholeNumber } from '../common/settings.js'
import { RENEWING_ROLE, REQUIRED_ROLE } from '../gallery/token.js'
import { SKY } from '../sandbox/catalogue.js'
import { startSandbox } from '../sandbox/server.js'
import { sandboxToken } from '../sandbox/tokens.js'
import { printOut } from './terminal.js'
import { type ParsedArgs, readFlags } from './usage.js'

export async function sandbox({ flags }: ParsedArgs): Promise<number> {
  const port = readFlags(flags, get => readWholeNumber('port', get))
  const latencyMs = readFlags(flags, get => readWholeNumber('latency', get))
  const { url, close } = await startSandbox({ port, latencyMs }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? new InputError(`Port ${port} is in use. Choose another with --port.`) : error
  })
  const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
  printOut(`The sandbox gallery is at ${url}

Publish to it from another terminal:

  export ODA_TOKEN=${sandboxToken({ roles: [REQUIRED_ROLE, RENEWING_ROLE] })}
  mmoda-gallery publish --dispatcher-url ${url}

Its resolver knows ${SKY.map(({ ids }) => ids.join(' = ')).join(', ')}.
Ctrl-C stops it, and discards what it holds.`)
  await stopped
  await close()
  return 0
}

import { once } from 'node:events'
import { RENEWING_ROLE, REQUIRED_ROLE } from '../gallery/token.js'
import { InputError } from '../problems.js'
import { SKY } from '../sandbox/catalogue.js'
import { startSandbox } from '../sandbox/server.js'
import { sandboxToken } from '../sandbox/tokens.js'
import { readWholeNumber } from '../settings.js'
import { printOut } from './terminal.js'
import { asUsage, parseOptions } from './usage.js'

export async function sandbox(args: string[]): Promise<number> {
  const { values } = parseOptions(args, { port: { type: 'string' }, latency: { type: 'string' } })
  const port = asUsage(() => readWholeNumber('port', values.port ?? '8765', 0, 65_535))
  const latencyMs = asUsage(() => readWholeNumber('latency', values.latency ?? '20', 0, 60_000))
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

import { main } from './main.js'
import { failIfOutputIsLost } from './terminal.js'

failIfOutputIsLost()
process.exitCode = await main(process.argv.slice(2))

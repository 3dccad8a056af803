import { main } from './main.js'

await main()
// GitHub's libraries can leave a connection open, which would hold the step for minutes after its work is done.
process.stdout.write('', () => process.exit())

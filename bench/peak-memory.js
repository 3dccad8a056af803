import process from 'node:process'

process.on('exit', () => process.stderr.write(`peak KiB ${process.resourceUsage().maxRSS}\n`))

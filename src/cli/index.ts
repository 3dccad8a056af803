#!/usr/bin/env node
import { main } from './main.js'

// Piping the output into a program that exits early, such as head, must not end a publish.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)
process.exitCode = await main(process.argv.slice(2))

#!/usr/bin/env node
// This file becomes dist/cli/index.js. It checks Node's version before the bundle is parsed, so it has to run on any
// Node that a user may have: it is CommonJS, and uses no syntax newer than Node 4's.
'use strict'

const needed = require('./package.json').engines.node.replace('>=', '')

function toNumber(version) {
  const parts = version.split('.').map(Number)
  return parts[0] * 1000 + parts[1]
}

if (toNumber(process.versions.node) < toNumber(needed)) {
  console.error(
    `mmoda-gallery needs Node ${needed} or later but found ${process.versions.node}, so upgrade Node, or install the ` +
      'command with pip, which brings its own Node (the README has the line).'
  )
  process.exitCode = 1
} else {
  const bundle = require('url').pathToFileURL(require.resolve('../command/index.js'))
  // Before Node 10, import() is a syntax error even if it is never reached.
  new Function('url', 'return import(url)')(bundle)
}

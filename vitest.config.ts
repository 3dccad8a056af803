import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.ts'],
    setupFiles: ['__tests__/support/setup.ts'],
    slowTestThreshold: 10_000,
    testTimeout: 120_000,
    hookTimeout: 60_000,
    // Most tests wait on a child process or a server.
    maxWorkers: '100%',
    // Starting a process and loading the libraries for each file would take longer than most files do.
    isolate: false,
    // It can be initialised only once, so it has to be loaded anew together with the source.
    server: { deps: { inline: ['@resvg/resvg-wasm'] } },
    // The front ends are tested as built programs in child processes, where coverage is not measured.
    coverage: { include: ['src/**'], exclude: ['src/{action,ci,cli,gitlab}/**'], reportsDirectory: '.cache/coverage' },
    // GitHub's workflow parser imports JSON in a way that only a bundler accepts.
    deps: {
      optimizer: {
        ssr: { enabled: true, include: ['@actions/workflow-parser', '@actions/workflow-parser/actions/action-parser'] }
      }
    }
  }
})

version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule: { interval: weekly }
    cooldown: { default-days: 7 }
    groups:
      small: { update-types: [minor, patch] }
    ignore:
      # TypeScript 7 breaks ncc. The others need a later Node than 20.
      - { dependency-name: typescript, versions: ['>=7'] }
      - { dependency-name: undici, versions: ['>=8'] }
      - { dependency-name: puppeteer-core, versions: ['>=25'] }
      - { dependency-name: '*vitest*', versions: ['>=5'] }
      - { dependency-name: '@types/node', versions: ['>=21'] }
  - package-ecosystem: github-actions
    directory: /
    schedule: { interval: weekly }
    cooldown: { default-days: 7 }

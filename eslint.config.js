import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import ts from 'typescript-eslint'

/** The folders of src/, lowest layer first. A folder may import only from the folders listed before it. */
const LAYERS = [
  ['common'],
  ['workspace'],
  ['gallery'],
  ['notebook', 'fits'],
  ['reduce'],
  ['draw'],
  ['manifest'],
  ['product'],
  ['receipt'],
  ['plan'],
  ['publish'],
  ['report'],
  ['ci'],
  ['sandbox'],
  ['init'],
  ['gitlab'],
  ['cli'],
  ['action']
]

function forbidImports(index) {
  const isAction = LAYERS[index].includes('action')
  const folders = isAction ? ['sandbox', 'gitlab', 'init', 'cli'] : LAYERS.slice(index + 1).flat()
  const patterns = [
    { group: folders.map(folder => `../${folder}/*`), message: 'See the layers in docs/architecture.md.' },
    ...(index < LAYERS.findIndex(layer => layer.includes('ci'))
      ? [{ regex: String.raw`^\.\./\w+\.js$`, message: 'Only the front ends may start the flow.' }]
      : []),
    ...(isAction ? [] : [{ group: ['@actions/*'], message: 'Only action/ talks to GitHub.' }])
  ]
  return { 'no-restricted-imports': ['error', { patterns }] }
}

export default defineConfig(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] }
  },
  {
    files: ['src/**/*.cjs'],
    languageOptions: { sourceType: 'commonjs', globals: { console: 'readonly', process: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' }
  },
  ...LAYERS.map((layer, index) => ({
    files: layer.map(folder => `src/${folder}/**`),
    rules: forbidImports(index)
  }))
)

import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import ts from 'typescript-eslint'

const forbidImports = (group, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] })

export default defineConfig(
  { ignores: ['dist/', '.cache/'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] }
  },
  {
    files: ['src/**'],
    ignores: ['src/action/**'],
    rules: forbidImports(['@actions/*'], 'Only action/ talks to GitHub.')
  },
  {
    files: ['src/action/**'],
    rules: forbidImports(['**/sandbox/*', '**/cli/*'], 'The sandbox stays out of the action.')
  }
)

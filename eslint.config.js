import js from '@eslint/js'
import svelte from 'eslint-plugin-svelte'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import ts from 'typescript-eslint'

/** @param {string} message @param {string[]} group */
const forbid = (message, ...group) => ({
  'no-restricted-imports': ['error', { patterns: [{ group, message }] }],
})
const ABOVE_SHARED = ['**/client/**', '**/signaling-server/**', '**/e2e/**']
const TESTS = ['**/*.test.ts', '**/*.spec.ts']

export default defineConfig(
  { ignores: ['dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
  },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { rules: { '@typescript-eslint/no-dynamic-delete': 'off' } },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['shared/**'],
    ignores: TESTS,
    rules: {
      ...forbid('shared/ runs anywhere, and uses nothing above it.', ...ABOVE_SHARED, 'node:*'),
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: 'Use the clock that you were given.' },
        { object: 'Math', property: 'random', message: 'Use the randomness that you were given.' },
      ],
    },
  },
  {
    files: ['shared/checks/**'],
    ignores: TESTS,
    rules: forbid(
      'A check judges from the trace alone.',
      ...ABOVE_SHARED,
      ...['**/algorithms', '**/algorithms/**', '**/runtime/**', '**/topics', '**/topics/**'],
    ),
  },
  { files: ['client/**'], rules: forbid('A tab uses only shared/.', ...ABOVE_SHARED.slice(1)) },
  {
    files: ['signaling-server/**'],
    ignores: TESTS,
    rules: forbid(
      'The server runs no algorithm.',
      ...['**/client/**', '**/e2e/**', '**/algorithms', '**/algorithms/**', '**/runtime/**'],
    ),
  },
)

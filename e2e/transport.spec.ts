import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { TRANSPORT_CONTRACT } from '../shared/runtime/net/transport-contract'
import { test } from './fixture'

test('the real transport keeps the contract, direct and relayed', async ({ classroom, page }) => {
  const entry = fileURLToPath(new URL('support/contract-page.ts', import.meta.url))
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, minify: false, lib: { entry, name: 'contract', formats: ['iife'] } },
  })) as { output: { code: string }[] }[]
  await page.goto(classroom.url)
  await page.evaluate(`${output[0].code}; window.contract = contract; undefined`)
  for (const path of ['direct', 'relay']) {
    for (const clause of Object.keys(TRANSPORT_CONTRACT)) {
      await test.step(`${path}: ${clause}`, () =>
        page.evaluate(`contract.runClause(${JSON.stringify(clause)}, '${path}')`))
    }
  }
})

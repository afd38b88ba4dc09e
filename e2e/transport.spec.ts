import { TRANSPORT_CONTRACT } from '../shared/runtime/net/transport-contract'
import { test } from './fixture'
import { bundleForPage } from './support/bundle'

test('the real transport keeps the contract, direct and relayed', async ({ classroom, page }) => {
  await page.goto(classroom.url)
  await page.evaluate(
    await bundleForPage(new URL('support/contract-page.ts', import.meta.url), 'contract'),
  )
  for (const path of ['direct', 'relay']) {
    for (const clause of Object.keys(TRANSPORT_CONTRACT)) {
      await test.step(`${path}: ${clause}`, () =>
        page.evaluate(`contract.runClause(${JSON.stringify(clause)}, '${path}')`))
    }
  }
})

import { expect, expectCheck, type Tab } from '../fixture'
import { slowLink } from './chat.steps'

export async function pay({ page }: Tab, to: Tab, amount: number): Promise<void> {
  const card = page.getByRole('region', { name: 'Coins', exact: true })
  await card.getByRole('combobox', { name: 'Pay' }).selectOption(to.id)
  await card.getByLabel('Amount').fill(String(amount))
  await card.getByRole('button', { name: 'Send coins' }).click()
}

export async function runSnapshotLab(tabs: Tab[]): Promise<void> {
  const [initiator, payer, payee] = tabs as [Tab, Tab, Tab]
  for (const tab of [initiator, payer, payee]) await tab.show('snapshot')
  await slowLink(payer, payee, 60_000)
  await pay(payer, payee, 30)
  const result = initiator.page.getByRole('region', { name: 'Your snapshots' })
  await result.getByRole('button', { name: 'Take snapshot' }).click()

  await expect(result).toContainText(`waits for the parts of ${payee.name}.`)
  const channels = payee.page.getByRole('group', { name: 'Your incoming channels' })
  await expect(channels.getByRole('row', { name: payer.name })).toContainText('recording')

  await payer.page.getByRole('button', { name: 'Clear all' }).click()
  const total = 100 * tabs.length
  await expect(result.locator('[data-sum="snapshot"]')).toHaveText(String(total))
  await expect(result.locator('[data-sum="poll"]')).toHaveText(String(total - 30))
  await expect(result.getByRole('group', { name: 'Coins in flight' }).getByRole('cell')).toHaveText(
    [payer.name, payee.name, '30'],
  )
  await expectCheck(initiator, 'consistent-cut', 'pass')
}

import { expect, test } from '../fixture'
import { card, press, showAll } from '../support/page'

test('a thing is found along its chain, lost with a link of it, and found by its home', async ({
  classroom,
}) => {
  const [ada, ben, cleo, dev] = await classroom.open(4)
  const lookup = ada.page.getByRole('status', { name: 'Lookup' })
  await showAll(ada, 'location')
  await ada.page.getByRole('radio', { name: 'Forwarding pointers' }).check()
  await ben.show('location')
  await ben.page.getByLabel('A new thing’s name').fill('<b>ball</b>')
  await press(ben, 'Make it')
  await ben.page.getByLabel('Pass it to').selectOption(cleo.name)
  await press(ben, 'Pass it')
  await expect.poll(() => cleo.cohort.location.things()).toMatchObject([{ here: true }])
  await cleo.cohort.location.move('<b>ball</b>', dev.id)
  await press(ada, 'Look for it')
  await expect(lookup).toHaveText(`Found at ${dev.name}: Ada → Ben → Cleo → ${dev.name}`)
  await expect(ada.page.getByRole('row', { name: 'Forwarding pointers' })).toHaveText(
    /2 messages for 2 moves\s*4 messages for 1 lookup/,
  )

  await cleo.cohort.faults.crash()
  await press(ada, 'Look for it')
  await expect(lookup).toContainText('“<b>ball</b>” is broken: Ben points to Cleo')
  await ada.cohort.location.use('home')
  await expect.poll(() => ben.cohort.location.things()).toMatchObject([{ pointsTo: dev.id }])
  await press(ada, 'Look for it')
  await expect(lookup).toHaveText(`Found at ${dev.name}: Ada → Ben → ${dev.name}`)
  await expect(card(ada, 'Found by its home').locator('.hop')).toHaveCount(3)
})

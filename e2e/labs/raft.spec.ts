import { attach, expect, test, type Tab } from '../fixture'
import { card, press, showAll } from '../support/page'

const row = (viewer: Tab, name: string) =>
  viewer.page.getByRole('group', { name: /^Server / }).filter({ hasText: name })

const clipped = ({ page }: Tab, selector: string) =>
  page
    .locator(selector)
    .evaluateAll((all) =>
      all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent),
    )

async function actOn(viewer: Tab, name: string, button: string) {
  const server = row(viewer, name).getByRole('button')
  if ((await server.getAttribute('aria-pressed')) === 'false') await server.click()
  await press(viewer, button)
}

test('the teacher runs Raft from its picture, and a stale read is drawn', async ({ classroom }) => {
  const [ada, ben, first] = await classroom.open(3)
  await showAll(ada, 'raft')
  await ben.show('raft')
  await ada.page.getByRole('switch', { name: 'Timers run' }).uncheck()
  await press(ben, 'Start them')
  await actOn(ada, 'Ben', 'Time out')
  await expect(row(ada, 'Ben')).toContainText('leader')

  await press(ada, 'Hold messages, to drop some')
  await press(ben, 'Put')
  await ada.page.getByRole('list', { name: 'Held for Ada' }).getByText('Drop').click()
  await press(ada, 'Let messages flow')
  await expect(ben.page.getByRole('status', { name: 'Answer' })).toHaveText('put x: done')
  await expect(row(ben, 'Ben').getByRole('img')).toHaveAccessibleName(/term 1, committed: x=1/)
  await expect(row(ben, 'Ada').getByRole('img')).toHaveCount(0)

  // Only Cleo's stored log can now give the others the entry.
  await first.page.reload()
  const cleo = await attach(first.page)
  await expect(row(ada, 'Cleo').getByRole('img')).toHaveAccessibleName(/x=1/)
  await expect
    .poll(() => ada.cohort.peers())
    .toContainEqual(expect.objectContaining({ id: cleo.id }))
  await press(ada, 'Cut off')
  await ada.page.getByRole('switch', { name: 'Timers run' }).check()
  expect(await ada.cohort.raft.get('x')).toBe('1')
  await cleo.cohort.raft.put('x', '2')

  await ada.page.getByRole('switch', { name: 'A get goes through the log' }).uncheck()
  await expect(ben.page.locator('[data-check=linearizable]')).toContainText('true in 3 cases')
  await press(ben, 'Get')
  await expect(ben.page.getByRole('status', { name: 'Answer' })).toHaveText('get x: “1”')
  await expect(card(ada, 'The operations on “x” that clash').locator('.bar')).toHaveText([
    'put 1',
    'put 2',
    'got 1',
  ])

  await ben.page.setViewportSize({ width: 390, height: 844 })
  await expect.poll(() => clipped(ben, '.bar')).toEqual([])
  await expect(row(ada, 'Ben')).toContainText('cut off')
  expect(await clipped(ada, '.server .name, .server .name *')).toEqual([])

  await ada.page.setViewportSize({ width: 1920, height: 1080 })
  await ada.page.getByRole('link', { name: 'Projector' }).click()
  await expect(ada.page.locator('[data-check=linearizable]')).toBeInViewport({ ratio: 1 })
  await expect(ada.page.getByRole('link', { name: 'Close' })).toBeInViewport({ ratio: 1 })
})

test('the check says on every page that it gave up, and claims nothing', async ({ classroom }) => {
  const [ada, ben, cleo] = await classroom.open(3)
  for (const tab of [ada, ben]) await tab.show('raft')
  const check = ({ page }: Tab) => page.locator('[data-check=linearizable]')
  await ada.cohort.raft.useByHand([ada.id, ben.id, cleo.id])
  await ada.cohort.raft.timeOut()
  await expect(row(ben, 'Ada')).toContainText('leader')
  await ben.cohort.raft.put('y', 'easy')
  await expect(check(ben)).toContainText('true in 1 case')

  // The put that is called first takes effect last, which is the last order that the search tries.
  await ada.cohort.pace.set('hold')
  const first = ben.cohort.raft.put('x', 'first')
  await expect(ada.page.getByRole('list', { name: 'Held for Ada' })).toContainText('ClientRequest')
  const others = ada.page.evaluate(() =>
    Promise.all(Array.from({ length: 20 }, (_, n) => window.cohort?.raft.put('x', String(n)))),
  )
  await expect.poll(() => ada.cohort.raft.inspect()).toMatchObject({ lastIndex: 21 })
  await ada.cohort.pace.set('normal')
  await Promise.all([first, others])
  await expect(check(ada)).toContainText('true in 22 cases')
  expect(await ada.cohort.raft.get('x')).toBe('first')

  for (const tab of [ada, ben]) {
    await expect(check(tab)).toContainText('gave up on “x”: too many operations overlap')
    await expect(check(tab)).not.toContainText('✓')
  }
})

test('in the sandbox, timers that have stopped are started from the picture', async ({
  classroom,
  page,
}) => {
  await page.goto(`${classroom.url}/?sandbox=1&nodes=3#raft`)
  await press({ page }, 'Start them')
  const speed = page.getByLabel('Speed')
  await speed.selectOption('16')
  const stopped = page.getByText('The timers have stopped')
  await expect(stopped).toBeVisible()
  await speed.selectOption('1')
  await press({ page }, 'Start them')
  await expect(stopped).toBeHidden()
})

test('term, vote and log survive a crash, a reload and a reopened link', async ({ classroom }) => {
  const [ada, ben, cleo] = await classroom.open(3)
  await ada.cohort.raft.configure({ timersRun: false })
  await ada.cohort.raft.use()
  await ada.cohort.raft.timeOut(ben.id)
  await expect.poll(() => ben.cohort.raft.status()).toMatchObject({ role: 'leader' })
  await ben.cohort.raft.put('x', 'kept')
  const stored = { term: 1, votedFor: 1, entries: [{ index: 1, term: 1, key: 'x', text: 'kept' }] }
  for (const { cohort } of [ada, cleo])
    await expect.poll(() => cohort.raft.inspect()).toMatchObject(stored)

  await ada.cohort.faults.crash()
  await ada.cohort.faults.recover()
  await ben.page.reload()
  const reloaded = await attach(ben.page)
  await cleo.page.close()
  const tabs = [ada, reloaded, await classroom.join('Cleo')]
  // No timer runs, so no leader can have sent them anything since.
  for (const { cohort } of tabs)
    await expect
      .poll(() => cohort.raft.inspect())
      .toMatchObject({ ...stored, role: 'follower', commitIndex: 0 })
  await ada.cohort.raft.configure({ timersRun: true })
  expect(await tabs[2].cohort.raft.get('x')).toBe('kept')

  await ada.page.emulateMedia({ reducedMotion: 'no-preference' })
  await ada.show('raft')
  const timer = row(ada, 'Ada').locator('.track')
  const shareLeft = () =>
    timer.evaluate(
      (track) => (track.firstElementChild?.getBoundingClientRect().width ?? 0) / track.clientWidth,
    )
  await expect.poll(shareLeft).toBeGreaterThan(0.5)
  await expect.poll(shareLeft).toBeLessThan(0.95)
})

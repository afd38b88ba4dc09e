import { expect, expectCheck, test, type Tab } from '../fixture'
import { press, showAll } from '../support/page'
import { AGREED_MS, runClocksLab, setClock, spreadOf, syncBy } from './clocks.steps'

test('clocks are synced, compared, pulsed and broken through the page @timed', async ({
  classroom,
}) => {
  const tabs = await classroom.open(4)
  const [host, ben] = tabs as [Tab, Tab]

  await test.step('Berkeley and RBS', () => runClocksLab(tabs))

  for (const algorithm of ['Cristian', 'NTP', 'Averaging']) {
    await test.step(algorithm, async () => {
      await ben.cohort.clock.skew({ offsetMs: -400 })
      await expect.poll(() => spreadOf(tabs)).toBeGreaterThan(300)
      await syncBy(tabs, algorithm)
    })
  }

  await test.step('a one-way delay is a bias of half', async () => {
    await ben.cohort.faults.shape({ delayMs: 200 })
    await host.cohort.clock.sync('ntp')
    expect(Math.abs((await spreadOf(tabs)) - 100)).toBeLessThan(AGREED_MS)
    await expect(ben.page.getByText('biased by half: +100.0 ms')).toBeVisible()
    await ben.cohort.faults.shape({})
  })

  await test.step('under continuous syncing, a clock that is hours out drags nobody', async () => {
    await setClock(ben, 3 * 3_600_000)
    await host.page.getByRole('radio', { name: 'Berkeley' }).check()
    await press(host, 'Keep syncing')
    await expect(ben.page.getByText('Running slow for another 6.0 h')).toBeVisible()
    expect(Math.abs((await host.cohort.clock.status()).offsetMs)).toBeLessThan(1_000)
    await expectCheck(ben, 'clock-majority', 'pass')
    await press(host, 'Stop syncing')
    await setClock(ben, 0)
  })

  await test.step('the five are compared', async () => {
    await press(host, 'Compare')
    await expect(
      ben.page.getByRole('group', { name: 'Comparison' }).getByRole('rowheader'),
    ).toHaveText(['Cristian', 'NTP', 'Berkeley', 'Averaging', 'RBS'])
  })

  await test.step('screens pulse in any lab, and do not flash under reduced motion', async () => {
    await showAll(ben, 'chat')
    await host.page.emulateMedia({ reducedMotion: 'no-preference' })
    await press(host, 'Pulse screens')
    await expect(ben.page.getByText(/^Pulse \d\d:\d\d:\d[02468]$/)).toBeVisible()
    await expect(ben.page.locator('.flash')).toHaveCSS('animation-name', 'none')
    await expect(host.page.locator('.flash')).toHaveCSS('animation-name', /fade/)
    await press(host, 'Stop pulsing')
  })

  await test.step('a build goes wrong only with slewing off', async () => {
    await press(host, 'Play it all')
    await expect(host.page.getByText('make rebuilds it')).toBeVisible()
    await expectCheck(host, 'clock-forward', 'pass')
    await host.page.getByRole('switch', { name: 'Slewing' }).uncheck()
    await press(host, 'Play it all')
    await expect(host.page.getByText('Make skips your change')).toBeVisible()
    await expectCheck(host, 'clock-forward', 'fail')
  })
})

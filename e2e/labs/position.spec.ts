import { expect, expectCheck, test, type Tab } from '../fixture'
import { showAll, upload } from '../support/page'

test('GPS and network coordinates run between real tabs @timed', async ({ classroom }) => {
  const tabs = await classroom.open(5)
  const [host, ben] = tabs as [Tab, Tab]

  await test.step('a fix in 2-D and 3-D, and a satellite that moves', async () => {
    await showAll(ben, 'gps')
    const fix = ben.page.getByRole('region', { name: 'Your fix' })
    await expect(
      ben.page.getByRole('region', { name: 'Beacons' }).getByRole('checkbox'),
    ).toHaveCount(5)
    await expect(fix).toContainText('Off by under 1 m')
    const seenByHost = async () =>
      (await host.cohort.gps.reception()).signals.find(({ id }) => id === ben.id)?.placeKm
    await host.cohort.gps.fix()
    const [x] = (await seenByHost())!
    const satellite = ben.page.getByRole('button', { name: 'Satellite Ben' })
    await satellite.press('ArrowLeft')
    await expect.poll(async () => (await seenByHost())![0]).toBe(x - 1_040)
    await satellite.dragTo(ben.page.getByRole('group', { name: 'The sky from the side' }))
    await expect.poll(async () => Math.abs((await seenByHost())![0])).toBeLessThan(500)
    await ben.page.getByRole('radio', { name: '3-D' }).check()
    await expect(fix).toContainText(/Solved\s*\(0\.0, 0\.0, 6371\.0\) km\s*5\.0000 ms/)
  })

  await test.step('noise, too few satellites, and the exercise', async () => {
    const fix = ben.page.getByRole('region', { name: 'Your fix' })
    await ben.page.getByLabel('Noise').selectOption('100')
    await expect(fix).toContainText(/Off by [\d.]+ k?m/)
    await expectCheck(ben, 'gps-fits', 'pass')
    for (const name of ['Ada', 'Cleo']) await ben.page.getByRole('checkbox', { name }).uncheck()
    await expect(fix).toContainText('It takes 4 satellites')
    await ben.page.getByRole('button', { name: 'Solve', exact: true }).click()
    await expect(ben.page.getByText('(−41.7727, −16.7892, 6370.0596) km')).toBeVisible()
  })

  await test.step('a bare table that is not square is refused, and a good one makes a map', async () => {
    for (const tab of [host, ben]) await showAll(tab, 'coordinates')
    await upload(host.page, '0;1;2\n1;0;3')
    await expect(host.page.getByText('Line 2: the matrix must be square')).toBeVisible()
    // The corners of a 240 by 180 rectangle, and its centre.
    await upload(
      host.page,
      'North;0;240;180;300;150\nEast;240;0;300;180;150\nWest;180;300;0;240;150\n' +
        'South;300;180;240;0;150\nMiddle;150;150;150;150;0',
    )
    await expect(ben.page.getByText('You are in East')).toBeVisible()
    await host.page.getByRole('button', { name: 'Place the tabs' }).click()
    await expect(ben.page.getByRole('img', { name: 'A map of 5 tabs' })).toBeVisible()
    const predictedMs = await ben.cohort.coordinates.predict(tabs[3]!.id, tabs[4]!.id)
    expect(Math.abs(predictedMs - 150)).toBeLessThan(40)
    await expectCheck(ben, 'place-fits', 'pass')
  })
})

import { expect, test, waitForMesh } from './fixture'
import { joinIn, launchThrottlingChromium } from './support/other-browsers'

test('a hidden tab with no WebRTC stays in the room while its timers are throttled @own-processes', async ({
  classroom,
}) => {
  const [ada] = await classroom.open(1)
  const browser = await launchThrottlingChromium(1)
  try {
    const page = await browser.newPage()
    // An open channel would spare the tab the harshest throttling.
    await page.evaluateOnNewDocument(
      "window.RTCPeerConnection = function () { throw new Error('offline') }",
    )
    await (await browser.newPage()).bringToFront()
    const hidden = await joinIn(page, classroom.linkFor('Ben'))
    await waitForMesh([ada, hidden], 'relay')
    const view = await ada.cohort.room.view()
    await page.evaluate('setInterval(() => (window.tickedAt = Date.now()), 100)')
    // The page's own timer has now been silent for longer than it takes to be thrown out.
    await expect
      .poll(() => page.evaluate('Date.now() - window.tickedAt'), { timeout: 90_000 })
      .toBeGreaterThan(5_000)
    expect(await ada.cohort.room.view()).toEqual(view)
    expect(await hidden.cohort.room.view()).toEqual(view)
    expect((await hidden.cohort.room.links())[0].reason).toContain('would not open a WebRTC')
  } finally {
    await browser.close()
  }
})

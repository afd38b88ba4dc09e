import type { Page } from '@playwright/test'
import { expect, expectCheck, test, type Tab } from './fixture'
import { audit } from './support/audit'
import { card, download, press } from './support/page'

const lessonOn = (page: Page) => page.getByRole('region', { name: 'Lesson', exact: true })

async function start({ page }: Pick<Tab, 'page'>, title: string) {
  await page.getByRole('button', { name: 'Lessons' }).click()
  await page.getByRole('group', { name: title }).getByRole('button', { name: 'Start' }).click()
  await expect(lessonOn(page)).toContainText(title)
}

/** Waits for a beat, and presses the clicker's Next. */
async function after(page: Page, sentence: string | RegExp) {
  await expect(lessonOn(page)).toContainText(sentence)
  await expect(lessonOn(page)).toHaveAttribute('data-awaits', /teacher|end|turn/)
  await page.keyboard.press('PageDown')
}

/** The prompt takes the focus, so its nth button is n presses of Tab away. */
async function chooseByKeyboard(tab: Tab, prompt: string, nth: number) {
  await tab.page.bringToFront()
  await expect(card(tab, prompt).locator('..')).toBeFocused()
  for (let count = 0; count < nth; count++) await tab.page.keyboard.press('Tab')
  await tab.page.keyboard.press('Enter')
}

test('a whole lesson runs from the projector by keyboard, with the server stopped', async ({
  classroom,
  context,
}) => {
  test.slow()
  const [host, ...students] = await classroom.open(4)
  const [ben, cleo, dev] = students
  const opened = context.waitForEvent('page')
  await press(host, 'Open the projector window')
  const wall = await opened
  await classroom.stopServer()
  await host.show('chat')
  await start(host, 'A question, a reply and a slow link')
  await wall.bringToFront()
  await after(wall, 'they travel on different links')

  const vote = wall.getByRole('region', { name: 'The vote' })
  await expect(vote).toContainText('0 of 3 have answered')
  for (const tab of students) await chooseByKeyboard(tab, 'Vote', tab === dev ? 2 : 1)
  await audit(ben.page, 'a ballot')
  await wall.bringToFront()
  await expect(vote).toContainText('3 of 3 have answered')
  await wall.keyboard.press('b')
  await expect(vote).toContainText('Find someone who chose differently')
  await expect(card(ben, 'Discuss')).not.toContainText('First vote')
  await wall.keyboard.press('PageDown')
  for (const tab of students) await chooseByKeyboard(tab, 'Vote', tab === ben ? 3 : 2)
  await wall.bringToFront()
  await expect(vote).toContainText('3 of 3 have answered')
  await wall.keyboard.press('PageDown')
  await expect(vote.getByRole('listitem')).toHaveText([
    /First vote\s*2\s*After discussion\s*0/,
    /First vote\s*1\s*After discussion\s*2/,
    /First vote\s*0\s*After discussion\s*1/,
  ])
  await expect(wall.locator('body')).not.toContainText(/Ben|Cleo|Dev/)
  await expect(wall.getByRole('button')).toHaveCount(0)
  await wall.keyboard.press('PageDown')

  await after(wall, 'the link from Ben to Dev is slow')
  await expect(card(ben, 'Your turn')).toContainText('Your role: the sender')
  await audit(ben.page, 'a turn')
  expect(await ben.cohort.chat.messages()).toEqual([])
  await chooseByKeyboard(ben, 'Your turn', 1)
  await wall.bringToFront()
  await expect(lessonOn(wall)).toContainText(/question from Ben to Dev\s+is on its way/)
  await after(wall, 'still on its way to Dev')
  // Cleo does not press her button, so the teacher acts for her.
  await expect(card(cleo, 'Your turn')).toBeVisible()
  await wall.bringToFront()
  await after(wall, 'Cleo, press “Send your reply”')
  await expect(lessonOn(wall).getByRole('group', { name: 'the reader' })).toContainText(
    'No, on Monday.',
  )
  await wall.keyboard.press('PageUp')
  await expect(lessonOn(wall).getByRole('group', { name: 'the reader' })).toContainText('nothing')
  await wall.keyboard.press('PageDown')
  await after(wall, 'The reply gets to Dev first')
  await expect(wall.locator('[data-check="causal-order"]')).toHaveText(/^\s*✕\s*Dev was shown/)
  await after(wall, 'Dev read “No, on Monday.” and then')
  await audit(dev.page, 'the answer')
  await wall.bringToFront()
  await after(wall, 'A slow link delays a message, but does not lose it.')

  await after(wall, 'and sends V along')
  await press(ben, 'Ask your question')
  await wall.bringToFront()
  await after(wall, 'still on its way')
  await press(cleo, 'Send your reply')
  await wall.bringToFront()
  await after(wall, 'so it is held back')
  await after(wall, 'Dev read “Is the exam on Friday?” and then')
  await after(wall, 'the reader knows that one is missing')
  await expect(wall.getByRole('heading', { level: 1 })).toHaveText('Chat')
  await expectCheck(dev, 'causal-order', 'pass')

  await press(host, 'Lessons')
  await host.page.getByText('Ask a question of your own').click()
  await host.page.getByLabel('Question', { exact: true }).fill('=Too <b>fast</b>?')
  await host.page.getByLabel('Answers, one on each line').fill('Yes\nNo\n')
  await press(host, 'Ask the class')
  await expect(card(ben, 'Vote')).toContainText('=Too <b>fast</b>?')
  await press(ben, 'B No')
  await press(host, 'Show the tally')
  await press(host, 'Put it away')
  const csv = (await download(host, 'Save 2 votes as CSV')).toString()
  expect(csv).toContain('"The reply, then the question",1,2\r\n')
  expect(csv).toContain(`2,,"'=Too <b>fast</b>?","No",1,\r\n`)
})

const BY_HAND = [
  ['chat', 'Deliver or hold?', 'Deliver it', 'causal-order'],
  ['lock', 'Reply or defer?', 'Reply now', 'mutual-exclusion'],
  ['election', 'Answer or stay silent?', 'Answer OK, and no more', 'election-taken-over'],
  ['dns', 'Which hop next?', 'It is mine, so I answer', 'dns-closest-owner'],
]

test('in each lesson by hand, a mistake is corrected, or goes through and turns the check red', async ({
  classroom,
}) => {
  test.slow()
  const [host, ...students] = await classroom.open(5)
  for (const [lab, title, mistake, check] of BY_HAND) {
    for (const through of [false, true]) {
      await host.show(lab)
      await start(host, title)
      await host.page.getByRole('checkbox', { name: 'Let mistakes through' }).setChecked(through)
      const told: string[] = []
      for (;;) {
        const state = async () => {
          const { awaits } = (await host.cohort.lessons.shown())!
          if (awaits !== 'decisions') return awaits !== 'tabs' && awaits
          for (const student of students) if (await student.cohort.byHand.pending()) return student
          return false
        }
        await expect.poll(state, { message: title, intervals: [50] }).toBeTruthy()
        const now = await state()
        if (now === 'end') break
        if (typeof now === 'string') await host.page.keyboard.press('ArrowRight')
        else if (now) {
          await press(now, mistake)
          const verdict = now.page.getByRole('region', { name: /^(Right|Not quite)$/ })
          await expect(verdict).toContainText('The textbook file says')
          told.push(await verdict.innerText())
          await verdict.getByRole('button').click()
        }
      }
      expect(told.join(), title).toContain(
        through ? 'Your node did as you said' : 'Your node did what the textbook says',
      )
      const red = host.page.locator(`[data-check="${check}"][data-status="fail"]`)
      await expect(red).toHaveCount(through ? 1 : 0)
      await press(host, 'Finish')
      await expect(lessonOn(host.page)).toBeHidden()
    }
    await host.page.getByRole('link', { name: 'Projector' }).click()
    const wall = host.page.getByRole('main')
    await expect(wall.locator(`[data-check="${check}"]`)).toContainText('A mistake has broken')
    if (lab === 'chat') {
      await expect(wall.getByRole('list', { name: 'Mistakes' })).toContainText('What came of it')
      await expect(wall).not.toContainText(/Ben|Cleo|Dev|Eva/)
    }
    await host.page.getByRole('link', { name: 'Close' }).click()
  }
})

test('a student who reloads on their turn gets the button back', async ({ classroom }) => {
  const [host, ben] = await classroom.open(4)
  await host.show('chat')
  await start(host, 'Deliver or hold?')
  await after(host.page, 'You are the algorithm')
  await after(host.page, 'Each message will appear')
  await expect(card(ben, 'Your turn')).toBeVisible()
  await ben.page.reload()
  await press(ben, 'Ask your question')
  await expect(lessonOn(host.page)).toContainText('Decide on your screens')
  await expect(lessonOn(ben.page)).not.toContainText('a tab that')
})

test('in the sandbox one person is the teacher and every student, and a link replays the lesson', async ({
  classroom,
  page,
  context,
}) => {
  await page.goto(`${classroom.url}/?sandbox=1&nodes=4&lesson=lock/ricart-agrawala#lock`)
  await after(page, 'Two tabs want the lock')
  await page.getByLabel('Act as').selectOption('p2')
  const answer = page.getByRole('button', { name: 'Reply, and keep waiting' })
  await answer.click()
  await page.getByLabel('Act as').selectOption('p0')
  await expect(answer).toHaveAttribute('aria-pressed', 'true')
  await press({ page }, 'Run the experiment')
  await after(page, 'a tab needs a reply from every other tab')
  await page.getByLabel('Act as').selectOption('p1')
  await press({ page }, 'Ask for the lock')
  await page.getByLabel('Act as').selectOption('p0')
  await press({ page }, 'Do it for them')
  await expect(lessonOn(page)).toContainText(/P1 and P3 both ask.*Simulated/s)

  await press({ page }, 'Link to this run')
  const copy = await context.newPage()
  await copy.goto(await page.getByLabel('Link that reproduces').inputValue())
  await copy.getByLabel('Speed').selectOption('16')
  await expect(lessonOn(copy)).toContainText('P1 and P3 both ask')
})

test('a beat’s message moves along its arrow, unless motion is to be reduced', async ({
  classroom,
  page,
}) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' })
  await page.goto(`${classroom.url}/?sandbox=1&nodes=2&lesson=logical/separate-counters#logical`)
  await after(page, 'An event is anything')
  await press({ page }, 'Run the experiment')
  await after(page, 'Each line is a tab')
  await press({ page }, 'Do it for them')
  await expect(lessonOn(page)).toContainText('Sending is an event too')
  const moving = lessonOn(page).locator('svg.moving')
  const [early, late] = await moving.evaluate(async (svg: SVGSVGElement) => {
    svg.pauseAnimations()
    const places = []
    for (const seconds of [0.1, 1]) {
      svg.setCurrentTime(seconds)
      await new Promise(requestAnimationFrame)
      places.push(svg.querySelector('circle')!.getBoundingClientRect())
    }
    return places.map(({ x, y }) => ({ x, y }))
  })
  expect(late!.x).toBeGreaterThan(early!.x)
  expect(late!.y).toBeGreaterThan(early!.y)
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await expect(moving).toBeHidden()
})

test('the clicker works after a click, and the longest tally leaves the join line on the wall', async ({
  classroom,
}) => {
  const [host, ben] = await classroom.open(3)
  const { page, cohort } = host
  await page.setViewportSize({ width: 1280, height: 720 })
  await page.getByRole('link', { name: 'Projector' }).click()
  await cohort.lessons.present('lock', 'by-hand')
  const through = page.getByRole('checkbox', { name: 'Let mistakes through' })
  await through.check()
  await page.keyboard.press('Space')
  await expect(lessonOn(page)).toHaveAttribute('data-beat', '2')
  await expect(through).toBeChecked()
  await press(host, 'Back')
  await expect(lessonOn(page)).toHaveAttribute('data-beat', '1')
  await page.keyboard.press('Space')
  await expect(lessonOn(page)).toHaveAttribute('data-beat', '2')
  await cohort.lessons.stop()

  const long = (first: string, chars: number) =>
    `${first} ${'many words '.repeat(30)}`.slice(0, chars)
  const answers = [...'123456'].map((first) => long(`Answer ${first}`, 120))
  await cohort.poll.ask(long('Why', 300), answers)
  await ben.cohort.poll.vote(5)
  const vote = page.getByRole('region', { name: 'The vote' })
  await expect(vote).toContainText('1 of 2 have answered')
  await ben.page.close()
  await expect.poll(() => cohort.peers()).toHaveLength(1)
  await expect(vote, 'a voter has left, and Cleo has not voted').toContainText('1 of 2 have')
  await page.keyboard.press('Shift+B')
  await expect(vote).toHaveAttribute('data-phase', 'discussing')
  await cohort.poll.close()
  await press(host, 'Put it away')
  await expect(vote).toBeHidden()
  await page.keyboard.press('PageUp')
  await expect(vote).toHaveAttribute('data-phase', 'closed')
  const join = page.getByText('Join at')
  for (const part of [join, vote]) await expect(part).toBeInViewport({ ratio: 1 })
  expect((await join.boundingBox())!.height).toBeGreaterThan(24)
})

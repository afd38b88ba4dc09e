import { tabsAt } from '../signaling-server/testing/health'
import { attach, expect, test, waitForMesh, type Tab } from './fixture'
import { card, inGroup, press } from './support/page'

const tile = (teacher: Tab, group: string) =>
  card(teacher, 'Every group').getByRole('group', { name: `Group ${group}` })

test('a class breaks into groups, is taught in them, and comes back to its work', async ({
  classroom,
}) => {
  test.slow()
  const [ada, ...whole] = await classroom.open(6)
  const names = async () => (await ada.cohort.host.overview()).map(({ names }) => names.join(' '))
  await whole[0].cohort.chat.send('before the groups')
  await whole[0].cohort.transactions.transfer({ from: whole[0].id, to: ada.id, amount: 30 })
  await expect(whole[0].cohort.host.breakOut({ size: 3 })).rejects.toThrow('Only the teacher')
  await ada.page.getByLabel('Students in a group').fill('3')
  await press(ada, 'Break into groups')
  const [ben, cleo, dev, eva, finn] = await Promise.all(
    whole.map((tab, index) => inGroup(tab, String((index % 2) + 1))),
  )
  const gita = await classroom.join()
  const [first, second] = [
    [ben, dev, finn],
    [cleo, eva, gita],
  ]
  for (const mesh of [first, second, [ada]]) await waitForMesh(mesh, 'direct')
  await expect.poll(names).toEqual(['Ben Dev Finn', 'Cleo Eva Gita'])

  await test.step('each group is a room, and the teacher sees them all', async () => {
    await ada.cohort.host.show('chat')
    await expect(gita.page.getByRole('heading', { level: 1 })).toHaveText('Chat')
    await dev.cohort.chat.send('only for group 1')
    await expect
      .poll(() => ben.cohort.chat.messages())
      .toMatchObject([{ text: 'only for group 1' }])
    expect(await cleo.cohort.chat.messages()).toEqual([])
    await cleo.cohort.lessons.play('chat', 'anomaly')
    await press(finn, 'Raise hand')
    await ada.show('room')
    await expect(tile(ada, '1')).toContainText('Hand raised: Finn')
    await expect(tile(ada, '2')).toContainText(/Chat.*✗/s)
    expect((await ada.cohort.host.overview())[1].failingChecks).toEqual(['causal-order'])
    await tile(ada, '1').getByRole('button', { name: 'Put on the projector' }).click()
    await expect(ada.page.getByRole('heading', { level: 1 })).toHaveText('Group 1: Chat')
    await expect(ada.page.locator('.picture')).toContainText('Finn')
    await ada.page.evaluate(() => (location.hash = 'room'))
    await tile(ada, '1').getByText('Hide a message').click()
    await press(ada, 'Hide “only for group 1”')
    await expect(finn.page.getByRole('log')).toContainText('(hidden by the host)')
    await press(ada, 'Take off the projector')
    await waitForMesh(first)
  })

  await test.step('the fault switch, a vote and a lesson reach every group', async () => {
    await ada.cohort.host.allowFaults(false)
    for (const tab of [ben, eva]) await expect(tab.cohort.faults.crash()).rejects.toThrow('off')
    await expect(ben.cohort.host.allowFaults(true)).rejects.toThrow('The teacher decides')
    await expect(ben.cohort.host.remove(dev.id)).rejects.toThrow('The teacher decides')
    await ada.cohort.lessons.present('transactions', 'two-phase-commit')
    await expect.poll(() => eva.cohort.lessons.shown()).toMatchObject({ number: 1 })
    await ada.cohort.lessons.next()
    for (const tab of [ben, eva, gita]) await tab.cohort.poll.vote(tab === ben ? 0 : 1)
    expect(await ada.cohort.poll.close()).toEqual([1, 2, 0])
    await ada.cohort.lessons.next()
    for (const group of ['1', '2']) await expect(tile(ada, group)).toContainText('is to pay')
    await press(ada, 'Next')
    await press(cleo, 'Transfer $30')
    await expect(tile(ada, '2')).toContainText('Phase one: Cleo')
    await press(ada, 'Stop')
    await expect.poll(() => finn.cohort.lessons.shown()).toBeNull()
  })

  await test.step('the groups outlive the server, and reloads', async () => {
    await classroom.stopServer()
    await ben.cohort.chat.send('with no server')
    await expect.poll(() => finn.cohort.chat.messages()).toHaveLength(2)
    await classroom.startServer()
    await Promise.all([ada, gita].map(({ page }) => page.reload()))
    await attach(ada.page)
    await waitForMesh([cleo, eva, await inGroup(gita, '2')])
    await expect.poll(names).toEqual(['Ben Dev Finn', 'Cleo Eva Gita'])
    await expect(gita.cohort.faults.crash()).rejects.toThrow('off')
  })

  await ada.page.setViewportSize({ width: 375, height: 667 })
  const barHeight = async () => (await ada.page.locator('.top-bar').boundingBox())!.height
  await expect.poll(barHeight, 'one row').toBeLessThan(60)
  await tile(ada, '1').getByRole('button', { name: 'Dev' }).click()
  await ada.page.getByLabel('Move Dev to').selectOption('2')
  await inGroup(dev, '2')
  await expect.poll(names).toEqual(['Ben Finn', 'Cleo Dev Eva Gita'])

  await ada.cohort.host.recall()
  const back = await Promise.all([ada, ...first, ...second].map((tab) => inGroup(tab, null)))
  await waitForMesh(back)
  await expect
    .poll(() => gita.cohort.chat.messages())
    .toMatchObject([{ text: 'before the groups' }])
  await expect.poll(() => ben.cohort.transactions.balance()).toBe(70)
  expect(await ada.cohort.host.overview()).toEqual([])
  expect((await ada.cohort.room.checks()).filter(({ status }) => status === 'fail')).toEqual([])
})

test('the class’s work and its groups outlive the teacher’s tab and the server together', async ({
  classroom,
  context,
}) => {
  const [ada, ...students] = await classroom.open(4)
  await ada.cohort.host.resetLab('transactions')
  await ada.cohort.transactions.transfer({ from: students[0].id, to: students[1].id, amount: 30 })
  await ada.cohort.host.breakOut({ size: 2 })
  expect(await ada.cohort.host.overview()).toMatchObject([{ names: ['Ben', 'Cleo', 'Dev'] }])
  await ada.cohort.host.resetLab('transactions')
  await expect(ada.cohort.account.setOrdered(false)).rejects.toThrow('would wipe')
  await ada.cohort.host.allowFaults(false)
  await ada.page.close()
  await classroom.stopServer()
  await classroom.startServer()

  const page = await context.newPage()
  await page.goto(classroom.linkFor('Ada'))
  const again = await attach(page)
  await again.cohort.poll.open('chat')
  await expect.poll(() => students[0].cohort.poll.shown()).not.toBeNull()
  await expect(students[0].cohort.faults.crash()).rejects.toThrow('off')
  await classroom.stopServer()
  await expect(page.getByText('server offline')).toBeVisible()
  await expect(again.cohort.poll.close()).rejects.toThrow('offline')
  await classroom.startServer()
  await expect(page.getByText('server offline')).toBeHidden()
  await again.cohort.host.recall()
  const back = await Promise.all(students.map((tab) => inGroup(tab, null)))
  const balances = () => Promise.all(back.map(({ cohort }) => cohort.transactions.balance()))
  await expect.poll(balances).toEqual([70, 130, 100])
})

test('a teacher who was split off keeps her update under way and the class’s, through groups and a reload', async ({
  classroom,
}) => {
  const [ada, ...students] = await classroom.open(4)
  await ada.cohort.account.deposit(20)
  await expect.poll(() => students[0].cohort.account.balance()).toBe(1_020)
  await ada.page.evaluate(() => {
    const { id, faults, account } = window.cohort!
    faults.partition([[id]])
    account.deposit(1)
  })
  await waitForMesh(students)
  await students[0].cohort.account.deposit(500)
  await expect.poll(() => students[1].cohort.account.balance()).toBe(1_520)
  await ada.cohort.host.breakOut({ size: 3 })
  await Promise.all(students.map((tab) => inGroup(tab, '1')))
  await expect.poll(async () => (await ada.cohort.room.view()).majority).toBe(true)
  await ada.page.reload()
  const again = await attach(ada.page)
  await again.cohort.faults.heal()
  await again.cohort.host.recall()
  const back = await Promise.all([again, ...students].map((tab) => inGroup(tab, null)))
  const balances = () => Promise.all(back.map(({ cohort }) => cohort.account.balance()))
  await expect.poll(balances).toEqual([1_521, 1_521, 1_521, 1_521])
})

test('a teacher’s other device says that it waits for the class’s work, and can go on without it', async ({
  classroom,
  context,
}) => {
  const [ada, ben] = await classroom.open(2)
  await press(ada, 'Show the private link')
  const link = await ada.page.getByLabel('Teacher’s private link').inputValue()
  await ada.cohort.host.breakOut({ size: 2 })
  await ada.page.close()
  const tabsAtServer = tabsAt(classroom.server!)
  await expect.poll(tabsAtServer).toBe(1)
  // At another address, the browser has stored nothing.
  const page = await context.newPage()
  await page.goto(link.replace(new URL(link).hostname, 'localhost'))
  const again = await attach(page)
  await ben.page.close()
  await expect.poll(tabsAtServer).toBe(1)
  await again.cohort.host.recall()
  const entry = { dn: 'ou=New,o=Cohort', attributes: { objectClass: 'organizationalUnit' } }
  await expect(again.cohort.directory.add(entry)).rejects.toThrow('The students have')
  const notice = again.page.getByRole('status').filter({ hasText: 'Waiting for the students' })
  await notice.getByRole('button', { name: 'Go on without them' }).click()
  await expect(notice).toBeHidden()
  await again.cohort.directory.add(entry)
})

test('the wall follows a group through a lesson by hand, and takes no part in it', async ({
  classroom,
  context,
}) => {
  test.slow()
  const [ada, ...whole] = await classroom.open(4)
  const opened = context.waitForEvent('page')
  await press(ada, 'Open the projector window')
  const wall = await opened
  await ada.cohort.host.breakOut({ size: 3 })
  const students = await Promise.all(whole.map((tab) => inGroup(tab, '1')))
  await waitForMesh(students)
  await ada.cohort.lessons.present('lock', 'by-hand')
  const lesson = wall.getByRole('region', { name: 'Lesson', exact: true })
  await expect(lesson).toContainText('You are the algorithm')
  await ada.page.getByRole('checkbox', { name: 'Let mistakes through' }).check()
  expect((await students[0].cohort.room.view()).members).toHaveLength(3)

  const shown = async () => (await students[0].cohort.lessons.shown())!
  for (let now; (now = await shown()).awaits !== 'end';) {
    const state = async () => JSON.stringify(await shown())
    if (now.awaits === 'decisions')
      for (const student of students) {
        if (student === students[2]) await expect(lesson).toContainText('Waiting for Dev.')
        await student.page.getByText('Read the rule again').click()
        await expect(
          card(student, 'You are the algorithm').getByText('Reply at once'),
        ).toBeVisible()
        for (const request of [1, 2]) {
          await press(student, 'Defer the reply')
          await press(student, request === 1 ? 'Next message' : 'Close')
        }
      }
    else if (now.awaits !== 'tabs') await wall.keyboard.press('PageDown')
    await expect.poll(state, { intervals: [50] }).not.toBe(JSON.stringify(now))
  }
  const mistakes = lesson.getByRole('list', { name: 'Mistakes' })
  await expect(mistakes).toContainText(/Deferred an earlier stamp than its own, 3 times.*deadlock/s)
  await expect(lesson).toContainText('Commonest in the class: Deferred an earlier stamp')
  await expect(wall.locator('body')).not.toContainText(/Ben|Cleo|Dev|Projector/)
  expect((await students[0].cohort.room.messageCounts()).lock.ask).toBe(6)
  await ada.page.getByRole('checkbox', { name: 'Name who erred' }).check()
  await expect(mistakes).toContainText(/By (Ben|Cleo|Dev)/)

  await wall.keyboard.press('PageDown')
  await expect(wall.getByRole('group', { name: 'Group 1' })).toBeVisible()
  await expect(wall.locator('[data-check]')).toHaveCount(0)
})

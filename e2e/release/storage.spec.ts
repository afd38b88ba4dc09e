// Browsers that a release left behind are opened again. Once the samples are in storage, only
// `window.cohort` and the page are looked at, so the code may store things in any way it likes.

import { attach, expect, test as base, waitForMesh, type Tab } from '../fixture'
import { LAN_HOST } from '../support/chromium'
import { startCommand } from '../support/command'
import { card, inGroup } from '../support/page'
import { FIRST, SECOND } from './pins'
import { pageWith, type Items } from './tabs'

interface Sample {
  local: Items
  /** Each tab's `sessionStorage`, by its student's name. */
  sessions: Record<string, Items>
}

const SEATS = FIRST.json<Record<string, Items>>('samples/storage.json')
/** Ada, Ben and Cleo did the work below, and all reloaded. Dev's tab had gone, and has only a seat. */
const CLASS = SECOND.json<Sample>('samples/storage-class.json')
/** They reset three labs and did the same work, and then Ada put the other two in a group. */
const GROUPS = SECOND.json<Sample>('samples/storage-groups.json')
/** Ada taught lab1 and then lab2, and wrote drafts in both. Cleo's tab was starting afresh. */
const BROWSER = SECOND.json<Sample & { projectorWindow: { name: string; address: string } }>(
  'samples/storage-browser.json',
)

interface Site {
  url: string
  /** Gives the browser its `localStorage`. */
  install(local: Items): Promise<void>
  /** A tab with that `sessionStorage`. */
  open(session?: Items, query?: string): Promise<Tab>
}

const test = base.extend<{ site: Site }>({
  // The tickets were signed with the COHORT_SECRET that this gives the command.
  site: async ({ context }, use) => {
    const server = await startCommand(['--port', '0'])
    const url = `http://${LAN_HOST}:${server.port}/`
    const errors: string[] = []
    context.on('weberror', (error) => errors.push(String(error.error().stack)))
    await use({
      url,
      install: async (local) => (await pageWith(context, url, { local })).close(),
      async open(session, query = '?room=lab1') {
        const page = await pageWith(context, url, { session })
        await page.goto(url + query)
        return attach(page)
      },
    })
    await server.stop()
    expect(errors).toEqual([])
  },
})

const eventually = (read: () => Promise<unknown>) => expect.poll(read, { intervals: [50, 100] })
const textsOf = (tab: Tab) => async () => (await tab.cohort.chat.messages()).map(({ text }) => text)
const editor = ({ page }: Tab) => page.getByRole('textbox', { name: 'Your code' })

const TEA = { question: 'Tea or coffee?', answers: ['Tea', 'Coffee', 'Neither'] }

async function expectSettings({ cohort }: Tab): Promise<void> {
  await eventually(() => cohort.lock.settings()).toMatchObject({ fencing: false, recovery: true })
  expect(await cohort.dns.settings()).toMatchObject({ base: 16 })
  expect(await cohort.lock.status()).toMatchObject({ algorithm: 'centralized' })
  expect((await cohort.poll.results())[0]).toMatchObject({ ...TEA, tallies: [[0, 2, 0]] })
}

async function expectOwnCode(ben: Tab, cleo: Tab): Promise<void> {
  expect(await ben.cohort.workshop.code('broadcast')).toBe(SECOND.text('samples/right.js'))
  expect(await cleo.cohort.workshop.code('broadcast')).toBe('// Cleo’s first try')
}

async function expectWork(ada: Tab, ben: Tab, cleo: Tab): Promise<void> {
  for (const tab of [ada, ben, cleo]) {
    const { account, chat, directory, lock } = tab.cohort
    await expectSettings(tab)
    await eventually(() => chat.messages()).toMatchObject([
      { text: 'Who is coming?' },
      { text: 'I am, é & all.' },
      {},
    ])
    await eventually(() => account.statement()).toMatchObject([
      { balance: 1_100 },
      { balance: 1_111 },
    ])
    expect(await account.balance()).toBe(1_111)
    await eventually(() => lock.board()).toMatchObject([{ text: 'on the board', refused: false }])
    await eventually(() => directory.exportLdif()).toMatch(
      /dn: o=School\n.*dn: cn=Grace,o=School\ncn: Grace\nmail: grace@example\.org/s,
    )
  }

  const resolve = (name: string, type: string) => ada.cohort.dns.resolve(name, type)
  expect((await resolve('www.example.org', 'A')).records).toMatchObject([{ data: '192.0.2.1' }])
  expect((await resolve('example.org', 'TXT')).records).toMatchObject([
    { data: '"hello"', ttl: 300 },
  ])
  expect((await resolve('gone.example.org', 'A')).status).toBe('NXDOMAIN')

  const balances = () =>
    Promise.all([ada, ben, cleo].map(({ cohort }) => cohort.transactions.balance()))
  await eventually(balances).toEqual([105, 70, 125])
  expect((await ben.cohort.transactions.status()).log.map(({ state }) => state)).toEqual(
    expect.arrayContaining(['COMMIT', 'GLOBAL-COMMIT']),
  )

  await eventually(() => ben.cohort.location.things()).toMatchObject([
    { name: 'kite', home: ben.id, here: false, pointsTo: cleo.id },
    { name: 'globe', home: ada.id, here: false },
  ])
  expect(await ada.cohort.location.locate('kite')).toMatchObject({ at: cleo.id })
  expect(await cleo.cohort.location.locate('globe')).toMatchObject({ at: ada.id })
  await expectOwnCode(ben, cleo)

  // The work can be gone on with, and the hidden message is still hidden.
  await ben.cohort.account.deposit(1)
  await eventually(() => ada.cohort.account.balance()).toBe(1_112)
  await ada.cohort.transactions.transfer({ from: cleo.id, to: ben.id, amount: 25 })
  await eventually(balances).toEqual([105, 95, 100])
  await ben.cohort.chat.send('Still here.')
  await ada.show('chat')
  await expect(ada.page.getByRole('log')).toContainText(
    /Ada.*Who is coming\?.*Ben.*I am, é & all\..*Cleo.*hidden by the host.*Still here\./s,
  )
}

async function redChecks({ cohort }: Tab): Promise<string[]> {
  return (await cohort.room.checks()).filter(({ status }) => status === 'fail').map(({ id }) => id)
}

async function expectRules(ben: Tab, cleo: Tab): Promise<void> {
  await expect(cleo.page.getByText('has muted this tab')).toBeVisible()
  await expect(cleo.cohort.chat.send('Am I muted?')).rejects.toThrow('muted')
  await expect(ben.cohort.faults.crash()).rejects.toThrow('off')
}

test('stored seats get their names and their seniority back', async ({ site }) => {
  // Without their tickets, the first to come would be plain "Ada", and the host.
  const junior = await site.open(SEATS.namesakeSession)
  const senior = await site.open(SEATS.hostSession)
  await waitForMesh([junior, senior])
  expect([senior.name, junior.name]).toEqual(['Ada', 'Ada (2)'])
  await expect.poll(() => junior.cohort.room.host()).toBe(senior.id)
})

for (const [{ id }, local] of [
  [FIRST, SEATS.local],
  [SECOND, BROWSER.local],
] as const) {
  test(`preferences of ${id} give the name and the theme, and keep the label`, async ({
    classroom,
    context,
  }) => {
    const page = await pageWith(context, classroom.url, { local })
    const sent: string[] = []
    page.on('request', (request) => sent.push(request.postData() ?? ''))
    page.on('websocket', (socket) =>
      socket.on('framesent', ({ payload }) => sent.push(String(payload))),
    )
    await page.goto(`${classroom.url}/?room=Lab 1`)
    await expect(page.getByLabel('Your name')).toHaveValue('Ada')
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark')
    await page.getByRole('button', { name: 'Join the room' }).click()
    expect((await attach(page)).name).toBe('Ada')
    await expect(page).toHaveTitle(/lab-1/)
    // No page or command shows the browser's label, but a tab that joins tells it to the server.
    expect(sent.join()).toContain(JSON.parse(local['cohort.preferences']).browser)
  })
}

test('a class that reloaded has its seats, its settings and all its work', async ({ site }) => {
  await site.install(CLASS.local)
  // The release drops the work of the first tab into an empty room.
  const dev = await site.open(CLASS.sessions.Dev)
  const ada = await site.open(CLASS.sessions.Ada)
  const ben = await site.open(CLASS.sessions.Ben)
  const cleo = await site.open(CLASS.sessions.Cleo)
  await waitForMesh([ada, ben, cleo, dev])
  expect([ada.name, ben.name, cleo.name]).toEqual(['Ada', 'Ben', 'Cleo'])
  await eventually(() => dev.cohort.room.host()).toBe(ada.id)
  await expectWork(ada, ben, cleo)
  await expectRules(ben, cleo)
  await ada.show('room')
  await expect(ada.page.getByText('closed to newcomers')).toBeVisible()
  // The release gives up the directory that Dev began in the empty room, and says so.
  expect((await redChecks(ada)).filter((id) => id !== 'directory-nothing-lost')).toEqual([])

  await ada.show('workshop')
  await expect(ada.page.getByLabel('Exercise')).toHaveValue('broadcast')
  const row = (name: string) =>
    card(ada, 'Who has passed').getByRole('row', { name: new RegExp(name) })
  await expect(card(ada, 'Who has passed')).toContainText('1 of 3 passed all')
  await expect(row('Ben')).toContainText(/✓ passed.*loaded/s)
  await expect(row('Cleo')).toContainText('not passed')
  await expect(row('Student 1')).toBeVisible()
})

for (const [which, session] of [
  ['tab', GROUPS.sessions.Ada],
  ['browser', undefined],
] as const) {
  test(`a class in groups carries on, and the teacher’s ${which} calls it back to its work`, async ({
    site,
  }) => {
    await site.install(GROUPS.local)
    const group = [await site.open(GROUPS.sessions.Ben), await site.open(GROUPS.sessions.Cleo)]
    await waitForMesh(group)
    for (const tab of group) {
      expect(await tab.cohort.room.group()).toBe('1')
      await eventually(textsOf(tab)).toEqual(['Only for group 1'])
      await eventually(() => tab.cohort.account.balance()).toBe(1_007)
    }
    // The server is new and the teacher is away, so only the students' tabs have the rules.
    await expectRules(group[0], group[1])
    await expectOwnCode(group[0], group[1])

    const ada = await site.open(session, '?room=lab1&name=Ada')
    expect(await ada.cohort.groups.size()).toBe(2)
    await eventually(() => ada.cohort.host.overview()).toMatchObject([
      {
        group: '1',
        students: [
          { name: 'Ben', passed: ['broadcast'] },
          { name: 'Cleo', passed: [] },
        ],
      },
    ])
    await expectSettings(ada)
    // This vote came after the break-out, so no student has it.
    const votes = [TEA, { question: 'Done yet?', tallies: [[1, 1]] }]
    expect(await ada.cohort.poll.results()).toMatchObject(votes)

    await ada.cohort.host.recall()
    const [ben, cleo] = await Promise.all(group.map((tab) => inGroup(tab, null)))
    await waitForMesh([ada, ben, cleo])
    await expectRules(ben, cleo)
    expect(await ben.cohort.poll.results()).toMatchObject(votes)
    if (session) {
      await expectWork(ada, ben, cleo)
      return expect(await redChecks(ada)).toEqual([])
    }
    // What only the teacher's closed tab had is gone. The students have the rest.
    await eventually(textsOf(ada)).toContain('Who is coming?')
    await eventually(() => ada.cohort.account.balance()).toBe(1_111)
    await eventually(() => ben.cohort.transactions.balance()).toBe(70)
    await eventually(() => ada.cohort.lock.board()).toMatchObject([{ text: 'on the board' }])
    await eventually(() => ada.cohort.directory.exportLdif()).toContain('dn: cn=Grace,o=School')
    const { records } = await ada.cohort.dns.resolve('www.example.org', 'A')
    expect(records).toMatchObject([{ data: '192.0.2.1' }])
    expect(await ben.cohort.location.locate('kite')).toMatchObject({ at: cleo.id })
  })
}

test('a tab has its own drafts, and takes its projector window back', async ({ site, context }) => {
  await site.install(BROWSER.local)
  const page = await pageWith(context, site.url, { session: BROWSER.sessions.Ada })
  const [wall] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate(({ address, name }) => void open(address, name), BROWSER.projectorWindow),
  ])
  await expect(wall.getByRole('heading', { level: 1 })).toContainText('Waiting')
  await page.goto(`${site.url}?room=lab1#workshop`)
  const ada = await attach(page)
  await expect(wall.getByRole('heading', { level: 1 })).toHaveText('Workshop')
  await expect(page.getByLabel('Exercise')).toHaveValue('mutex')
  await expect(editor(ada)).toHaveText('// Ada’s lock, in her first tab')
})

test('a browser has each student’s drafts, and the classes that it taught', async ({ site }) => {
  await site.install(BROWSER.local)
  const { 'cohort.seat.lab1': seat } = BROWSER.sessions.Ben
  const ben = await site.open({ 'cohort.seat.lab1': seat }, '?room=lab1#workshop')
  await expect(editor(ben)).toHaveText('// Ben’s lock')
  const ada = await site.open(undefined, '?room=lab1&name=Ada#workshop')
  await eventually(() => ben.cohort.room.host()).toBe(ada.id)
  await expect(editor(ada)).toHaveText('// Ada’s lock, in a later tab')
  await ada.page.getByLabel('Exercise').selectOption('election')
  await expect(editor(ada)).toHaveText('// Ada’s election')
})

test('a tab that was starting afresh joins under its name, and says why', async ({ site }) => {
  const cleo = await site.open(BROWSER.sessions.Cleo, '?room=lab3')
  expect(cleo.name).toBe('Cleo')
  await expect(cleo.page.getByText('Another class has this room code now')).toBeVisible()
})

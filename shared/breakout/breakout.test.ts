import { expect, test } from 'vitest'
import { NO_PLAN, NO_RULES } from '../protocol/breakout'
import type { ClassOrder, Progress, Rules, Teaching } from '../protocol/breakout'
import { HIDDEN_MESSAGE, messagesIn } from '../runtime/room/hidden-text'
import { Signal } from '../runtime/signal'
import { failingChecks } from '../simulation/room-steps'
import { SimulatedRoom } from '../simulation/simulated-room'
import type { ClassLink } from './link'

const ordersOf = (...lines: string[]) =>
  lines.map((line, index) => {
    const [command, ...args] = line.split(' ')
    return { number: index + 1, command, args } as ClassOrder
  })

const linkWith = (parts: Partial<ClassLink>): ClassLink => ({
  isOpen: true,
  teaching: { plan: NO_PLAN, rules: NO_RULES },
  rulesCame: new Signal(),
  reopened: new Signal(),
  studentsCame: new Signal(),
  teach: () => undefined,
  report: () => undefined,
  ...parts,
})

/** A simulated class, with the test as its server. `taught` is all that the teacher has sent. */
function classOf(tabs: number) {
  const taught: Teaching[] = []
  const link = linkWith({ teach: (teaching) => taught.push(teaching) })
  const room = new SimulatedRoom({ tabs, watched: true, classLink: () => link })
  const teacher = room.tab(0).cohort

  /** Gives the seats of the students, who have left. */
  async function breakOut() {
    const students = room.tabs.slice(1)
    const dealt = teacher.host.breakOut({ size: 4 })
    await room.time.elapse(1)
    for (const student of students) room.leave(student)
    await room.time.settle(dealt)
    return students.map(({ member }) => member.roster.self)
  }
  return { room, teacher, taught, breakOut }
}

/** Four simulated tabs as a group, with the test as their teacher. */
async function groupUnder(first: Partial<Rules> = {}) {
  let link: ClassLink
  const room = new SimulatedRoom({ watched: true, classLink: () => link })
  const rulesCame = new Signal<[Rules]>()
  const reports: Progress[] = []
  let rules: Rules = { revision: 1, options: {}, orders: [], ...first }
  for (let n = 0; n < 4; n++) {
    link = linkWith({
      rulesCame,
      teaching: { plan: { number: 1, revision: 1, size: 4, places: {} }, rules },
      report: (progress) => (reports[n] = progress),
    })
    const group = { plan: 1, size: 4, name: '1' }
    room.join({ id: '', seat: `s${n}`, name: `P${n}`, since: n, colour: n, group })
  }
  await room.time.elapse(15_000)
  async function say(change: Partial<Rules>) {
    rulesCame.emit((rules = { ...rules, ...change, revision: rules.revision + 1 }))
    await room.time.elapse(10_000)
  }
  return { room, reports, say, host: room.tab(0).cohort }
}

test('a group that forms late goes to the class’s lab, and skips the other old orders', async () => {
  const orders = ordersOf('host.show dns', 'lessons.play chat anomaly', 'lessons.next')
  const { room, reports } = await groupUnder({ orders })
  expect(reports[0]!.summary).toEqual({ failingChecks: [] })
  expect(room.tab(2).member.room.settings.current.options['room.summons']).toMatchObject({
    lab: 'dns',
  })
})

test('orders that are heard together are carried out in turn', async () => {
  const { reports, say, host } = await groupUnder()
  const orders = ordersOf('lessons.present lock', 'lessons.stop', 'lessons.present chat')
  await say({ orders: orders.slice(0, 1) })
  await say({ orders })
  expect([reports[0]!.summary?.problem, host.lessons.shown()?.lab]).toEqual([undefined, 'chat'])
})

test('an order that a dead host missed is carried out by the next, and no other is repeated', async () => {
  const { room, reports, say } = await groupUnder()
  const orders = ordersOf('host.resetLab chat', 'lessons.play account anomaly')
  await say({ orders: orders.slice(0, 1) })
  room.tab(1).cohort.chat.send('kept')
  room.kill(room.tab(0))
  await say({ orders })
  await room.time.elapse(10_000)
  expect(reports[1]!.summary?.failingChecks).toEqual(['total-order'])
  expect(room.tab(1).cohort.chat.messages()).toHaveLength(1)
})

test('the fault switch binds the group’s host too, but not the teacher’s lessons', async () => {
  const { room, reports, say, host } = await groupUnder({
    options: { 'room.student-faults': false },
  })
  expect(() => host.host.setCondition('p1', 'crashed')).toThrow('faults off')
  expect(() => host.faults.partition([['p1']])).toThrow('faults off')
  await expect(host.transactions.crashAt('p1', 'after-vote')).rejects.toThrow('faults off')
  await say({ orders: ordersOf('lessons.play transactions anomaly') })
  await room.time.elapse(10_000)
  expect(reports[0]!.summary?.failingChecks).toContain('one-outcome')
})

test.each(['allowFaults', 'liftFaults'] as const)(
  'the teacher’s %s lifts the faults that a group’s host has injected before',
  async (command) => {
    const { room, say, host } = await groupUnder()
    host.host.setCondition('p1', 'crashed')
    host.host.shape('p2', { delayMs: 500 })
    host.faults.partition([['p3']])
    host.faults.pause()
    await room.time.elapse(10_000)
    const faults = () =>
      room.tabs.map(({ member: { faults, room } }) => [
        faults.state.condition,
        faults.state.shapes.length,
        room.settings.splits('p0', 'p3'),
      ])
    expect(faults()).toEqual([
      ['paused', 0, true],
      ['crashed', 0, true],
      ['running', 1, true],
      ['running', 0, true],
    ])

    const whole = classOf(1)
    await whole.breakOut()
    await whole.room.time.settle(whole.teacher.host[command](false))
    await say(whole.taught.at(-1)!.rules)
    expect(faults()).toEqual(Array(4).fill(['running', 0, false]))
    expect(room.agreed()).toBe(true)
  },
)

test('a group’s host hides a message from the whole group, under the teacher’s rules', async () => {
  const whole = classOf(1)
  await whole.breakOut()
  await whole.room.time.settle(whole.teacher.host.hideName('P3'))
  const { room, say, host } = await groupUnder(whole.taught.at(-1)!.rules)
  room.tab(3).cohort.chat.send('rude')
  await room.time.elapse(1_000)
  await expect(room.tab(1).cohort.host.hideMessage('rude')).rejects.toThrow('Only the host')
  await room.time.settle(host.host.hideMessage('rude'))
  await say({ options: { ...whole.taught.at(-1)!.rules.options, 'room.muted': ['s3'] } })
  for (const { cohort, member } of room.tabs) {
    expect(cohort.chat.messages()).toMatchObject([{ text: HIDDEN_MESSAGE }])
    expect(member.roster.nameOf('p3')).toBe('Student 1')
  }
})

test('the teacher finds a group’s messages in its trace and hides one, beside the host’s', async () => {
  const { room, say, host } = await groupUnder()
  const { cohort, member } = room.tab(3)
  for (const text of ['a "rude" line', 'ruder', 'fair']) cohort.chat.send(text)
  await room.time.settle(cohort.lock.acquire())
  await room.time.settle(cohort.lock.write('on the board'))
  await room.time.settle(cohort.location.create('a thing'))
  async function written() {
    const { moments } = await room.time.settle(member.room.feed.collect())
    return [...new Set(moments.flatMap(({ event }) => messagesIn(event)))]
  }
  expect(await written()).toEqual(['a "rude" line', 'ruder', 'fair', 'on the board', 'a thing'])

  const whole = classOf(1)
  await whole.breakOut()
  await whole.room.time.settle(whole.teacher.host.hideMessage('a "rude" line'))
  await say(whole.taught.at(-1)!.rules)
  await room.time.settle(host.host.hideMessage('ruder'))
  for (const tab of room.tabs) {
    const texts = tab.cohort.chat.messages().map(({ text }) => text)
    expect(texts).toEqual([HIDDEN_MESSAGE, HIDDEN_MESSAGE, 'fair'])
  }
  expect(await written()).toEqual(['fair', 'on the board', 'a thing'])
})

test('the teacher’s resets and lessons go to the groups, and only while there are groups', async () => {
  const { room, teacher, taught, breakOut } = classOf(3)
  const epochs = () => room.tab(0).member.room.settings.current.epochs
  await room.time.settle(teacher.host.resetLab('chat'))
  const before = epochs()
  expect([Object.keys(before), taught]).toEqual([['chat'], []])

  await breakOut()
  await room.time.settle(teacher.host.resetLab('lock'))
  await room.time.settle(teacher.lessons.play('chat', 'cure'))
  await expect(teacher.lessons.play('chat', 'encore')).rejects.toThrow('The act is')
  await room.time.settle(teacher.lessons.present('chat'))
  // These move the class's vote on, and are not for the groups.
  teacher.lessons.back()
  await room.time.settle(teacher.lessons.next())
  await room.time.settle(teacher.lessons.next())
  await room.time.settle(teacher.lessons.next())
  teacher.lessons.back()
  await room.time.settle(teacher.lessons.stop())
  const { plan, rules } = taught.at(-1)!
  expect(rules.orders.map(({ command }) => command)).toEqual([
    'host.resetLab',
    'lessons.play',
    'lessons.present',
    'lessons.next',
    'lessons.back',
    'lessons.stop',
  ])
  expect([plan.epochs, epochs()]).toEqual([before, before])
})

/** Ten tabs with work in the labs that store some, after two minutes in groups. */
async function classAwayFromItsWork() {
  const { room, teacher, breakOut } = classOf(10)
  const names = Array.from({ length: 20 }, (_, n) => `host${n}.example.org`)
  for (const name of names)
    await room.time.settle(teacher.dns.put({ name, type: 'A', data: '192.0.2.1' }))
  const student = room.tab(4).cohort
  student.account.deposit(5)
  await room.time.settle(
    student.directory.add({
      dn: 'ou=Lab,o=Cohort',
      attributes: { objectClass: 'organizationalUnit', ou: 'Lab' },
    }),
  )
  await room.time.settle(student.transactions.transfer({ from: 'p1', to: 'p2', amount: 30 }))
  await room.time.settle(student.location.create('parcel'))
  await room.time.elapse(1_000)
  const seats = await breakOut()
  await room.time.elapse(120_000)

  async function statuses() {
    const answers = names.map((name) => teacher.dns.resolve(name, 'A', { cache: false }))
    return new Set((await room.time.settle(Promise.all(answers))).map(({ status }) => status))
  }
  async function recall(returning: typeof seats) {
    await room.time.settle(teacher.host.recall())
    for (const seat of returning) {
      room.join(seat)
      await room.time.elapse(300)
    }
    await room.time.elapse(60_000)
  }
  const failing = () => failingChecks(teacher)
  return { seats, statuses, recall, failing }
}

test('work that waits with the students is neither denied nor reported lost', async () => {
  const { seats, statuses, recall, failing } = await classAwayFromItsWork()
  expect(await statuses()).toEqual(new Set(['NOERROR', 'SERVFAIL']))
  expect(failing()).toEqual([])
  await recall(seats)
  expect(await statuses()).toEqual(new Set(['NOERROR']))
  expect(failing()).toEqual([])
})

test('names whose holders do not come back from their groups are reported lost', async () => {
  const { seats, recall, failing } = await classAwayFromItsWork()
  await recall(seats.slice(0, 1))
  expect(failing()).toEqual(['dns-nothing-lost'])
})

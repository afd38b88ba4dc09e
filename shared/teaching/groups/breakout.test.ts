import { expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import { HIDDEN_MESSAGE, messagesIn } from '../../runtime/room/hidden-text'
import { failingChecks } from '../../simulation/room-steps'
import { SimulatedClass } from '../../simulation/simulated-class'
import { groupToFollow } from './overview'

/** A teacher, and four students in one group. `ids` are theirs there, the host's first. */
async function oneGroup() {
  const whole = new SimulatedClass(COURSE, { tabs: 5, watched: true })
  await whole.breakOut(4)
  const room = whole.group('1')
  room.tabs.sort((a, b) => a.member.roster.self.since - b.member.roster.self.since)
  const teacher = whole.teacher.cohort
  async function say(...commands: Promise<unknown>[]) {
    await room.time.settle(Promise.all(commands))
    await room.time.elapse(10_000)
  }
  const ids = room.tabs.map(({ member }) => member.id)
  return { whole, room, teacher, say, ids, host: room.tab(0).cohort }
}

test('a group that forms late goes to the class’s lab, and skips the other old orders', async () => {
  const { whole, teacher, say } = await oneGroup()
  await say(teacher.host.show('dns'), teacher.lessons.play('chat', 'anomaly'))
  const latecomers = [1, 2, 3].map(() => whole.join())
  await whole.time.elapse(15_000)
  expect(teacher.host.overview()).toMatchObject([
    { failingChecks: ['causal-order'] },
    { failingChecks: [], problem: null },
  ])
  expect(latecomers[2]!.member.room.settings.current.classState['room.summons']).toMatchObject({
    lab: 'dns',
  })
})

test('orders that are heard together are carried out in turn', async () => {
  const { whole, teacher, say, host } = await oneGroup()
  const order = (number: number, command: 'lessons.present' | 'lessons.stop', args: string[]) => ({
    number,
    command,
    args,
  })
  const orders = [
    order(1, 'lessons.present', ['lock']),
    order(2, 'lessons.stop', []),
    order(3, 'lessons.present', ['chat']),
  ]
  for (const given of [orders.slice(0, 1), orders]) {
    const { plan, rules } = whole.teaching
    whole.teach({ plan, rules: { ...rules, revision: rules.revision + 1, orders: given } })
    await say()
  }
  expect([teacher.host.overview()[0]!.problem, host.lessons.shown()?.lab]).toEqual([null, 'chat'])
})

test('an order that a dead host missed is carried out by the next, and no other is repeated', async () => {
  const { room, teacher, say } = await oneGroup()
  await say(teacher.host.resetLab('chat'))
  room.tab(1).cohort.chat.send('kept')
  room.kill(room.tab(0))
  await say(teacher.lessons.play('account', 'anomaly'))
  await room.time.elapse(10_000)
  expect(teacher.host.overview()[0]!.failingChecks).toEqual(['total-order'])
  expect(room.tab(1).cohort.chat.messages()).toHaveLength(1)
})

test('the fault switch binds the group’s host too, but not the teacher’s lessons', async () => {
  const { room, teacher, say, host, ids } = await oneGroup()
  await say(teacher.host.allowFaults(false))
  expect(() => host.host.setCondition(ids[1]!, 'crashed')).toThrow('faults off')
  expect(() => host.faults.partition([[ids[1]!]])).toThrow('faults off')
  await expect(host.transactions.crashAt(ids[1]!, 'after-vote')).rejects.toThrow('faults off')
  await say(teacher.lessons.play('transactions', 'anomaly'))
  await room.time.elapse(10_000)
  expect(teacher.host.overview()[0]!.failingChecks).toContain('one-outcome')
})

test.each(['allowFaults', 'liftFaults'] as const)(
  'the teacher’s %s lifts the faults that a group’s host has injected before',
  async (command) => {
    const { room, teacher, say, host, ids } = await oneGroup()
    host.host.setCondition(ids[1]!, 'crashed')
    host.host.shape(ids[2]!, { delayMs: 500 })
    host.faults.partition([[ids[3]!]])
    host.faults.pause()
    await room.time.elapse(10_000)
    const faults = () =>
      room.tabs.map(({ member: { faults, room } }) => [
        faults.state.condition,
        faults.state.shapes.length,
        room.settings.splits(ids[0]!, ids[3]!),
      ])
    expect(faults()).toEqual([
      ['paused', 0, true],
      ['crashed', 0, true],
      ['running', 1, true],
      ['running', 0, true],
    ])

    await say(teacher.host[command](false))
    expect(faults()).toEqual(Array(4).fill(['running', 0, false]))
    expect(room.agreed()).toBe(true)
  },
)

test('a group’s host hides a message from the whole group, under the teacher’s rules', async () => {
  const { room, teacher, say, host, ids } = await oneGroup()
  await say(teacher.host.hideName('P4'))
  room.tab(3).cohort.chat.send('rude')
  await room.time.elapse(1_000)
  await expect(room.tab(1).cohort.host.hideMessage('rude')).rejects.toThrow('Only the host')
  await room.time.settle(host.host.hideMessage('rude'))
  await say(teacher.groups.mute('s4', true))
  for (const { cohort, member } of room.tabs) {
    expect(cohort.chat.messages()).toMatchObject([{ text: HIDDEN_MESSAGE }])
    expect(member.roster.nameOf(ids[3]!)).toBe('Student 1')
  }
})

test('the teacher finds a group’s messages in its trace and hides one, beside the host’s', async () => {
  const { room, teacher, say, host } = await oneGroup()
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

  await say(teacher.host.hideMessage('a "rude" line'))
  await room.time.settle(host.host.hideMessage('ruder'))
  for (const tab of room.tabs) {
    const texts = tab.cohort.chat.messages().map(({ text }) => text)
    expect(texts).toEqual([HIDDEN_MESSAGE, HIDDEN_MESSAGE, 'fair'])
  }
  expect(await written()).toEqual(['fair', 'on the board', 'a thing'])
})

test('the teacher’s resets and lessons go to the groups, and only while there are groups', async () => {
  const whole = new SimulatedClass(COURSE, { tabs: 4, watched: true })
  const [room, teacher] = [whole.room, whole.teacher.cohort]
  const epochs = () => room.tab(0).member.room.settings.current.epochs
  await room.time.settle(teacher.host.resetLab('chat'))
  const before = epochs()
  expect([Object.keys(before), whole.teaching.rules.orders]).toEqual([['chat'], []])

  await whole.breakOut(4)
  await room.time.settle(teacher.host.resetLab('lock'))
  await room.time.settle(teacher.lessons.play('chat', 'cure'))
  await expect(teacher.lessons.play('chat', 'encore')).rejects.toThrow('The act is')
  await room.time.elapse(10_000)
  await room.time.settle(teacher.lessons.present('chat'))
  // These open the class's vote and move it on, and are not for the groups.
  await room.time.settle(teacher.lessons.next())
  teacher.lessons.back()
  await room.time.settle(teacher.lessons.next())
  await room.time.settle(teacher.lessons.next())
  await room.time.settle(teacher.lessons.next())
  teacher.lessons.back()
  await room.time.settle(teacher.lessons.stop())
  const { plan, rules } = whole.teaching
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

test('a lab that the teacher first uses while the class is in groups is not reset', async () => {
  const { whole, teacher, say } = await oneGroup()
  teacher.raft.status()
  await say()
  expect(whole.teacher.member.room.settings.epochOf('raft')).toBe(0)
  await whole.recall()
  teacher.raft.status()
  await say()
  expect(whole.teacher.member.room.settings.epochOf('raft')).toBeGreaterThan(0)
})

/** Ten tabs with work in the labs that store some, after two minutes in groups. */
async function classAwayFromItsWork() {
  const whole = new SimulatedClass(COURSE, { tabs: 10, watched: true })
  const [room, teacher] = [whole.room, whole.teacher.cohort]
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
  await whole.breakOut(4)
  await room.time.elapse(120_000)

  async function statuses() {
    const answers = names.map((name) => teacher.dns.resolve(name, 'A', { cache: false }))
    return new Set((await room.time.settle(Promise.all(answers))).map(({ status }) => status))
  }
  async function recall() {
    await whole.recall()
    await room.time.elapse(60_000)
  }
  const failing = () => failingChecks(teacher)
  return { whole, statuses, recall, failing }
}

test('work that waits with the students is neither denied nor reported lost', async () => {
  const { statuses, recall, failing } = await classAwayFromItsWork()
  expect(await statuses()).toEqual(new Set(['NOERROR', 'SERVFAIL']))
  expect(failing()).toEqual([])
  await recall()
  expect(await statuses()).toEqual(new Set(['NOERROR']))
  expect(failing()).toEqual([])
})

test('names whose holders do not come back from their groups are reported lost', async () => {
  const { whole, recall, failing } = await classAwayFromItsWork()
  for (const tab of whole.tabs.slice(2)) whole.roomOf(tab).kill(tab)
  await recall()
  expect(failing()).toEqual(['dns-nothing-lost'])
})

test('every group shows the problem until the teacher calls the vote, even after a reload', async () => {
  const { whole, room, teacher, say, host } = await oneGroup()
  await say(teacher.lessons.present('chat'))
  // The group's own host cannot run ahead of the class.
  await say(host.lessons.next())
  expect([host.lessons.shown()!.beat.heading, host.poll.shown()]).toEqual(['The problem', null])
  const { self } = whole.teacher.member.roster
  whole.room.leave(whole.teacher)
  const { lessons, poll } = whole.join(self).cohort
  await say()
  await say(lessons.next())
  room.tab(2).cohort.poll.vote(1)
  await say(lessons.next())
  expect(poll.shown()).toMatchObject({ phase: 'closed', tallies: [[0, 1, 0]] })
  await say(lessons.next())
  expect(host.lessons.shown()!.beat.scene).toBeDefined()
  lessons.back()
  await say()
  expect(host.lessons.shown()!.beat.vote!.tallies).toEqual([[0, 1, 0]])
})

test('mistakes are let through in every group, whose host decides too, and the teacher counts them', async () => {
  const whole = new SimulatedClass(COURSE, { tabs: 9, watched: true })
  await whole.breakOut(4)
  const { lessons, byHand, host } = whole.teacher.cohort
  await whole.time.settle(byHand.letMistakesThrough(true))
  await whole.time.settle(lessons.present('lock', 'by-hand'))
  const deciders = new Set()
  while (!host.overview().every(({ beat }) => beat?.endsWith(' decisions.'))) {
    await whole.time.settle(lessons.next())
    for (let polls = 0; polls < 10; polls++) {
      await whole.time.elapse(500)
      for (const { cohort } of whole.tabs) {
        const pending = cohort.byHand.pending()
        if (!pending) continue
        deciders.add(cohort)
        cohort.byHand.decide(pending.id, 1)
      }
    }
  }
  expect(deciders.size).toBe(8)
  for (const { beat } of host.overview()) expect(beat).toContain('can never enter')
  expect(byHand.commonestMistakes()).toEqual([
    { mistake: 'Deferred an earlier stamp than its own', students: 4 },
    { mistake: 'Deferred without wanting the lock', students: 2 },
  ])
})

test('the projector’s guest sees a group’s lesson, checks and state, and takes no part', async () => {
  const { whole, room, teacher, say, host, ids } = await oneGroup()
  const before = host.room.view()
  const { group } = room.tab(0).member.roster.self
  const guest = room.join({ ...whole.room.newSeat(), name: 'Projector', group, guest: true })
  guest.member.room.statuses.watch('lock')
  await say()
  expect([guest.member.joined, host.room.view()]).toEqual([true, before])
  for (const { member } of room.tabs) expect(member.roster.everyone()).toEqual(ids)
  expect(host.peers()).toHaveLength(3)

  await say(room.tab(2).cohort.lock.acquire())
  expect(guest.cohort.room.messageCounts().lock).toMatchObject({ ask: 3, reply: 3 })
  expect(guest.cohort.room.checks().find(({ id }) => id === 'mutual-exclusion')!.judged).toBe(1)
  const asked = guest.member.room.calls.call(ids[2]!, ['lock', 'held'], [])
  expect(await room.time.settle(asked)).toBe(true)
  const { moments } = await room.time.settle(guest.member.room.feed.collect())
  expect(new Set(moments.map(({ event }) => event.node))).toEqual(new Set(ids))

  await say(teacher.lessons.present('election', 'by-hand'))
  await say(teacher.lessons.next())
  expect(guest.cohort.lessons.shown()).toEqual(host.lessons.shown())
  expect(JSON.stringify(host.lessons.shown())).not.toContain(`"${guest.member.id}"`)
  await say(teacher.lessons.stop())
  room.leave(guest)
  await say()
  expect(host.room.view()).toEqual(before)
})

test('the guest goes on watching when the group’s host locks its phone', async () => {
  const { whole, room, teacher, say, ids } = await oneGroup()
  const { group } = room.tab(0).member.roster.self
  const guest = room.join({ ...whole.room.newSeat(), group, guest: true })
  await say()
  room.lock(room.tab(0))
  await say()
  await say(teacher.lessons.present('lock', 'by-hand'))
  expect([guest.cohort.room.host(), guest.cohort.lessons.shown()?.lab]).toEqual([ids[1], 'lock'])
})

test('the wall keeps to its group, unless that has no lesson or waits for phones', () => {
  const groups = (...waits: (boolean | null)[]) =>
    waits.map((awaitsPhones, at) => ({
      group: String(at + 1),
      lesson: awaitsPhones === null ? null : { awaitsPhones },
    }))
  expect(groupToFollow(groups(null, false, false))?.group).toBe('2')
  expect(groupToFollow(groups(false, false), '2')?.group).toBe('2')
  expect(groupToFollow(groups(true, false), '1')?.group).toBe('2')
  expect(groupToFollow(groups(true, true), '2')?.group).toBe('2')
  expect(groupToFollow(groups(null, null), '1')).toBeUndefined()
})

// Every kind of kept work, against every way of leaving and returning.

import { beforeAll, describe, expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import type { Profile } from '../../protocol/basics'
import { failingChecks } from '../../simulation/room-steps'
import { READER } from '../../labs/lecture-reader'
import { SimulatedClass } from '../../simulation/simulated-class'
import { student } from '../../teaching/workshop/live/student'

const [TEACHER, ADA, BEN, CLEO, DEV] = [0, 1, 2, 3, 4]
const EVERYONE = [TEACHER, ADA, BEN, CLEO, DEV]
const STUDENTS = EVERYONE.slice(1)
const NAMES = Array.from({ length: 12 }, (_, n) => `host${n}.example`)
const LECTURE =
  '![](a.gif) <!-- Smile -->\n---\n```problem\nkind: events\nP1: a b\nask: lamport b\n```'

class Class extends SimulatedClass {
  private readonly seats: Profile[] = this.room.tabs.map(({ member }) => member.roster.self)

  tabOf = (who: number) =>
    this.tabs.findLast(({ member }) => member.roster.self.seat === this.seats[who].seat)!
  at = (who: number) => this.tabOf(who).cohort
  wait = <T>(promise: Promise<T>) => this.time.settle(promise)
  pass = (ms: number) => this.time.elapse(ms)

  do(how: 'leave' | 'kill' | 'lock' | 'sleep', people: number[]) {
    for (const tab of people.map(this.tabOf)) this.roomOf(tab)[how](tab)
  }

  async open(people: number[], gapMs = 100) {
    for (const who of people) {
      this.join(this.seats[who])
      await this.pass(gapMs)
    }
  }

  takeUp = () => this.room.join(this.seats[TEACHER], undefined, { takesUp: true })
  /** A lecture's notes and the record never leave the teacher's browser. */
  hasChangedDevice = false
  forget(who: number) {
    this.hasChangedDevice = true
    this.room.clearStorage(this.seats[who])
  }
}

interface Kind {
  /** The algorithm that keeps it, if one does. */
  algorithm?: string
  /** It is a student's, and so is not there until they are. */
  isOwn?: true
  make(c: Class): unknown
  expect(c: Class, at: ReturnType<Class['at']>): unknown
}

const KINDS: Record<string, Kind> = {
  settings: {
    async make(c) {
      await c.wait(c.at(TEACHER).lock.use('token-ring'))
      await c.wait(c.at(TEACHER).host.setClosed(true))
    },
    expect: (_, { lock }) => expect(lock.status().algorithm).toBe('token-ring'),
  },
  'a lecture at its step, and the answers to its problem': {
    async make(c) {
      await c.wait(c.at(TEACHER).lecture.open(LECTURE, { 'a.gif': Buffer.from('GIF89a') }))
      await c.wait(c.at(TEACHER).lecture.keepRecord(true))
      await c.wait(c.at(TEACHER).lecture.next())
      c.at(ADA).lecture.answer(['2'])
    },
    expect(c, { lecture }) {
      expect(lecture.shown()).toMatchObject({ step: 2, kind: 'problem' })
      expect(lecture.isRecording()).toBe(true)
      if (c.hasChangedDevice) return
      expect(Object.keys(lecture.soFar()!.pictures)).toHaveLength(1)
      expect(c.at(TEACHER).lecture.whole()?.steps[0].notes).toEqual(['Smile'])
      expect(c.at(TEACHER).lecture.answers().answered).toBe(1)
      expect(c.at(TEACHER).lecture.recorded()).toBe(STUDENTS.length)
    },
  },
  'a student’s own answers': {
    isOwn: true,
    make: () => undefined,
    expect: (c) => expect(c.at(ADA).lecture.answers().own).toEqual(['2']),
  },
  chat: {
    algorithm: 'causal-chat',
    make: (c) => c.at(ADA).chat.send('hello'),
    expect: (_, { chat }) => expect(chat.messages()).toMatchObject([{ text: 'hello' }]),
  },
  board: {
    algorithm: 'board',
    async make(c) {
      await c.wait(c.at(BEN).lock.acquire())
      await c.wait(c.at(BEN).lock.write('a line'))
      c.at(BEN).lock.release()
    },
    expect: (_, { lock }) => expect(lock.board()).toMatchObject([{ text: 'a line' }]),
  },
  account: {
    algorithm: 'account',
    make: (c) => c.at(ADA).account.deposit(500),
    expect: (_, { account }) => expect(account.balance()).toBe(1_500),
  },
  directory: {
    algorithm: 'directory',
    make: (c) => c.wait(c.at(ADA).directory.add({ dn: 'o=Lab', attributes: {} })),
    expect: (_, { directory }) => expect(directory.exportLdif()).toContain('dn: o=Lab\n'),
  },
  'DNS names': {
    algorithm: 'dns',
    async make(c) {
      for (const name of [...NAMES, 'gone.example'])
        await c.wait(c.at(ADA).dns.put({ name, type: 'A', data: '192.0.2.1' }))
      await c.wait(c.at(BEN).dns.delete({ name: 'gone.example' }))
    },
    async expect(c, { dns }) {
      const asked = [...NAMES, 'gone.example'].map((name) => dns.resolve(name, 'A'))
      const statuses = (await c.wait(Promise.all(asked))).map(({ status }) => status)
      expect(statuses).toEqual([...NAMES.map(() => 'NOERROR'), 'NXDOMAIN'])
    },
  },
  'a closed vote': {
    async make(c) {
      await c.wait(c.at(TEACHER).poll.ask('Tea?', ['Yes', 'No']))
      c.at(ADA).poll.vote(1)
      await c.wait(c.at(TEACHER).poll.close())
    },
    expect: (_, { poll }) => expect(poll.results()[0].tallies).toEqual([[0, 1]]),
  },
  'an open vote': {
    async make(c) {
      await c.wait(c.at(TEACHER).poll.ask('Coffee?', ['Yes', 'No']))
      c.at(ADA).poll.vote(0)
      c.at(ADA).poll.vote(1)
      c.at(BEN).poll.vote(1)
    },
    expect: (c) => expect(c.at(TEACHER).poll.shown()).toMatchObject({ answered: 2 }),
  },
  'a ballot and a mute': {
    isOwn: true,
    make: (c) => c.wait(c.at(TEACHER).host.mute(c.at(CLEO).id, true)),
    expect(c) {
      expect(c.at(ADA).poll.shown()).toMatchObject({ own: 1 })
      expect(() => c.at(CLEO).chat.send('hi')).toThrow('muted')
    },
  },
  balances: {
    algorithm: 'transactions',
    isOwn: true,
    make: (c) =>
      c.wait(c.at(BEN).transactions.transfer({ from: c.at(BEN).id, to: c.at(ADA).id, amount: 30 })),
    expect: (c) =>
      expect([ADA, BEN].map((who) => c.at(who).transactions.balance())).toEqual([130, 70]),
  },
  'Raft’s log': {
    algorithm: 'raft',
    isOwn: true,
    make: (c) => c.wait(c.at(BEN).raft.put('x', 'one')),
    expect: async (c, { raft }) => expect(await c.wait(raft.get('x'))).toBe('one'),
  },
  coins: {
    algorithm: 'coins',
    isOwn: true,
    make: (c) => c.at(BEN).coins.send(c.at(ADA).id, 7),
    async expect(c, { snapshot }) {
      expect([ADA, BEN].map((who) => c.at(who).coins.balance())).toEqual([107, 93])
      const taken = await c.wait(snapshot.take())
      expect(taken).toMatchObject({ total: 500, expected: 500, rolledBack: 0, outside: [] })
    },
  },
  'a snapshot that was taken': {
    isOwn: true,
    make: (c) => c.wait(c.at(BEN).snapshot.take()),
    expect: (c) =>
      expect(c.at(BEN).snapshot.kept()).toMatchObject([{ balances: { p1: 107, p2: 93 } }]),
  },
  things: {
    algorithm: 'location',
    isOwn: true,
    async make(c) {
      await c.wait(c.at(BEN).location.create('kite'))
      await c.wait(c.at(BEN).location.move('kite', c.at(ADA).id))
    },
    expect: async (c, { location }) =>
      expect(await c.wait(location.locate('kite'))).toMatchObject({ at: c.at(ADA).id }),
  },
  'workshop results': {
    algorithm: student.name,
    isOwn: true,
    make: (c) => (c.tabOf(ADA).member.change(student).work.latest.broadcast = '// mine'),
    expect: (c) => expect(c.at(ADA).workshop.code('broadcast')).toBe('// mine'),
  },
  'two red checks, and no other': {
    async make(c) {
      await c.wait(c.at(TEACHER).logical.setReceiveRule(false))
      c.at(ADA).logical.event()
      c.at(ADA).logical.send(c.at(BEN).id)
    },
    expect: (_, cohort) => expect(failingChecks(cohort)).toEqual(['lamport-order', 'vector-order']),
  },
}

const goneAndBack =
  (how: 'leave' | 'kill', people: number[], awayMs = 0, gapMs?: number) =>
  async (c: Class) => {
    c.do(how, people)
    await c.pass(awayMs)
    await c.open(people, gapMs)
  }

const inGroups = (meanwhile: (c: Class) => unknown) => async (c: Class) => {
  await c.breakOut(2)
  c.at(ADA).chat.send('only for the group')
  await meanwhile(c)
  await c.pass(5_000)
  await c.recall()
}

const WAYS: Record<string, (c: Class) => Promise<unknown>> = {
  'a student reloads': goneAndBack('leave', [ADA]),
  'a student’s tab is discarded': goneAndBack('kill', [ADA]),
  'a student’s tab is discarded, and she returns much later': goneAndBack('kill', [ADA], 60_000),
  'most tabs are discarded': goneAndBack('kill', [ADA, BEN, CLEO], 20_000),
  'the teacher reloads': goneAndBack('leave', [TEACHER]),
  'the teacher’s tab is discarded': goneAndBack('kill', [TEACHER], 20_000),
  'everyone reloads': goneAndBack('leave', EVERYONE),
  'all tabs are discarded, and the teacher is back last': goneAndBack(
    'kill',
    EVERYONE.toReversed(),
    0,
    4_000,
  ),
  async 'a student opens the link again while her old tab is frozen, and that wakes'(c) {
    const old = c.tabOf(ADA)
    c.do('sleep', [ADA])
    await c.open([ADA], 5_000)
    c.room.wake(old)
    expect(old.member.ended).toBe('replaced')
  },
  async 'the voters leave, and then the teacher reloads'(c) {
    c.do('leave', [ADA, BEN])
    await goneAndBack('leave', [TEACHER], 0, 5_000)(c)
    expect(c.at(TEACHER).poll.shown()?.answered).toBe(2)
    await c.open([ADA, BEN])
  },
  async 'the voters leave, and the teacher moves to another device'(c) {
    c.do('leave', [BEN, TEACHER])
    c.forget(TEACHER)
    await c.open([TEACHER], 5_000)
    expect(c.at(TEACHER).poll.shown()?.answered).toBe(2)
    await c.open([BEN])
  },
  async 'the teacher reloads while the phones are locked'(c) {
    c.do('lock', STUDENTS)
    await c.pass(5_000)
    await goneAndBack('leave', [TEACHER], 0, 3_000)(c)
    expect(c.at(TEACHER).room.view().majority).toBe(true)
    expect(c.at(TEACHER).room.asleep()).toHaveLength(STUDENTS.length)
    await c.pass(60_000)
    for (const who of STUDENTS) c.room.wake(c.tabOf(who))
  },
  'the class works in groups': inGroups(() => undefined),
  'tabs are discarded in their groups': inGroups(goneAndBack('kill', EVERYONE)),
  'the teacher comes on another device during groups': inGroups(async (c) => {
    c.do('leave', [TEACHER])
    c.forget(TEACHER)
    await c.open([TEACHER])
  }),
  async 'the class ends, and the teacher takes it up again'(c) {
    c.do('kill', EVERYONE)
    await c.pass(60_000)
    const { cohort } = c.takeUp()
    await c.pass(40_000)
    for (const kind of Object.values(KINDS)) if (!kind.isOwn) await kind.expect(c, cohort)
    await c.open(STUDENTS)
  },
}

async function classAtWork(before?: (c: Class) => unknown) {
  const c = new Class(COURSE, { tabs: 5, watched: true, loadReader: async () => READER })
  await c.pass(3_000)
  await before?.(c)
  // Most classes have had a lesson, which resets its lab.
  for (const lab of ['chat', 'account', 'transactions'])
    await c.wait(c.at(TEACHER).host.resetLab(lab))
  for (const kind of Object.values(KINDS)) {
    await c.pass(1_500)
    await kind.make(c)
  }
  await c.pass(1_500)
  return c
}

function expectEveryKind(run: () => Promise<Class>) {
  let c: Class
  beforeAll(async () => {
    c = await run()
    // Long enough for the DNS to give up on a holder.
    await c.pass(40_000)
  })
  test('the room has a majority, and tells nobody of a loss', () => {
    expect(c.room.tabs.map(({ cohort }) => cohort.room.view().majority)).toEqual(
      Array(5).fill(true),
    )
    for (const { member } of c.room.tabs) expect(member.room.settings.overruled).toBe(false)
  })
  test.each(Object.entries(KINDS))('%s: kept', async (_, kind) => {
    for (const who of [TEACHER, ADA]) await kind.expect(c, c.at(who))
  })
}

describe.each(Object.entries(WAYS))('%s', (_, way) =>
  expectEveryKind(async () => {
    const c = await classAtWork()
    await way(c)
    return c
  }),
)

describe('a student who missed all the work is the first back after everyone reloads', () =>
  expectEveryKind(async () => {
    const c = await classAtWork((early) => early.do('kill', [DEV]))
    c.do('leave', [TEACHER, ADA, BEN, CLEO])
    await c.open([DEV], 5_000)
    await c.open([TEACHER, ADA, BEN, CLEO])
    return c
  }))

test('every algorithm that keeps work is among the kinds', () => {
  const keeping = COURSE.algorithms.flatMap(({ name, kept }) => (kept ? name : []))
  const covered = Object.values(KINDS).flatMap(({ algorithm }) => algorithm ?? [])
  expect(covered.sort()).toEqual(keeping.sort())
})

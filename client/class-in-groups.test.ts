// What a tab brings to a class in groups when it reloads, or comes on another device.

import { beforeEach, expect, test } from 'vitest'
import { NO_PLAN, NO_RULES, type Teaching } from '../shared/protocol/breakout'
import type { Profile } from '../shared/protocol/basics'
import type { Welcome } from '../shared/protocol/signaling'
import { Signal } from '../shared/runtime/signal'
import { SimulatedRoom } from '../shared/simulation/simulated-room'
import { classLinkOf } from './class-link'
import { saveWork, takeWork } from './saved-work'
import { stubStorage } from './testing/storage'
import type { ServerLink } from './transport/server-link'

beforeEach(stubStorage)

/** A server's end of one tab's socket. `say` sends that tab an event. */
function socket(tell: (event: string, payload: unknown) => void = () => undefined) {
  const listeners = new Map<string, (payload: unknown) => void>()
  const server = {
    registered: true,
    welcomed: new Signal(),
    tell,
    listen: (event: string, _: unknown, listener: (payload: unknown) => void) =>
      listeners.set(event, listener),
  } as unknown as ServerLink
  return { server, say: (event: string, payload: unknown) => listeners.get(event)?.(payload) }
}

const NAMES = Array.from({ length: 12 }, (_, n) => `host${n}.example.org`)

/** Six tabs have written names and an entry, and the students have gone into groups. */
async function teacherAlone() {
  let teaching: Teaching = { plan: NO_PLAN, rules: NO_RULES }
  const { server, say } = socket((_, told) => (teaching = told as Teaching))
  const classLink = () => classLinkOf(server, { teaching, self: {} } as Welcome)
  const room = new SimulatedRoom({ tabs: 6, watched: true, classLink })
  const { time } = room
  const teacher = () => room.tab(0).cohort
  const { dns, directory } = room.tab(1).cohort
  await time.settle(dns.importZone(NAMES.map((name) => `${name}. A 192.0.2.1`).join('\n'), 'org'))
  await time.settle(
    directory.add({ dn: 'ou=Lab,o=Cohort', attributes: { objectClass: 'organizationalUnit' } }),
  )
  async function breakOut() {
    const students = room.tabs.slice(1)
    const dealt = teacher().host.breakOut({ size: 3 })
    await time.elapse(1)
    for (const student of students) room.leave(student)
    await time.settle(dealt)
    return students.map(({ member }) => member.roster.self)
  }

  async function comeBack(how: 'reload' | 'new tab') {
    const { member } = room.tab(0)
    const { self } = member.roster
    room.leave(room.tab(0))
    if (how === 'reload') saveWork('hall', self, member.save())
    room.join(self, takeWork('hall', { self, peers: [], teaching }))
    await time.elapse(2_000)
  }
  async function recall(returning: Profile[], whileTheyComeBack?: () => Promise<void>) {
    const group = { plan: teaching.plan.number, size: 3, name: '1' }
    say(
      'students',
      returning.map((seat) => ({ profile: { ...seat, group } })),
    )
    void teacher().host.recall()
    await time.elapse(100)
    await whileTheyComeBack?.()
    for (const seat of returning) room.join(seat)
    await time.elapse(35_000)
  }
  async function dig(names = NAMES) {
    const asked = names.map((name) =>
      teacher().dns.resolve(name, 'A', { cache: false, gateway: true }),
    )
    return [...new Set((await time.settle(Promise.all(asked))).map(({ status }) => status))].sort()
  }
  function ldapsearch(base = 'ou=Lab,o=Cohort') {
    teacher().directory.master()
    time.run(2_000)
    const filter = { kind: 'present', attribute: 'objectClass' } as const
    return teacher().directory.serveGateway({
      ...{ topic: 'ldap', askedAt: 0, mayBeStale: true },
      search: { base, scope: 'sub', filter, attributes: [], typesOnly: false, sizeLimit: 0 },
    })
  }
  const failing = () =>
    teacher()
      .room.checks()
      .flatMap(({ id, status }) => (status === 'fail' ? id : []))
  const seats = await breakOut()
  return { room, teacher, seats, breakOut, comeBack, recall, dig, ldapsearch, failing }
}

test('after the teacher’s reloads the gateways answer as before, and deny no student’s name', async () => {
  const { seats, comeBack, recall, dig, ldapsearch, failing } = await teacherAlone()
  await comeBack('reload')
  await comeBack('reload')
  expect(ldapsearch()).toMatchObject({ result: 'success', message: '' })
  expect(ldapsearch('ou=None,o=Cohort')?.result).toBe('noSuchObject')
  expect(await dig()).toEqual(['NOERROR', 'SERVFAIL'])
  await recall(seats)
  expect([await dig(), await dig(['none.org']), failing()]).toEqual([['NOERROR'], ['NXDOMAIN'], []])
})

test('a teacher who has reloaded still learns of names whose holders never come back', async () => {
  const { seats, comeBack, recall, failing } = await teacherAlone()
  await comeBack('reload')
  await recall(seats.slice(0, 1))
  expect(failing()).toEqual(['dns-nothing-lost'])
})

test('a teacher’s new tab, which has none of the work, denies nothing until the class is back', async () => {
  const { teacher, seats, breakOut, comeBack, recall, dig, ldapsearch, failing } =
    await teacherAlone()
  async function expectNoDenial() {
    expect([await dig(), ldapsearch()]).toEqual([['SERVFAIL'], null])
    expect(ldapsearch('o=Cohort')?.message).toContain('may be missing')
    const entry = { dn: 'ou=New,o=Cohort', attributes: { objectClass: 'organizationalUnit' } }
    await expect(teacher().directory.add(entry)).rejects.toThrow('The students have the directory')
  }
  for (const how of ['new tab', 'reload'] as const) {
    await comeBack(how)
    await expectNoDenial()
  }
  await recall(seats, expectNoDenial)
  expect([await dig(), ldapsearch()?.result, failing()]).toEqual([['NOERROR'], 'success', []])
  await breakOut()
  expect(ldapsearch('ou=None,o=Cohort')?.result).toBe('noSuchObject')
})

test.each(['nothing else happens', 'it reloads', 'a newcomer joins'])(
  'a teacher’s new tab waits for a student however long after the recall, if %s',
  async (meanwhile) => {
    const { room, seats, comeBack, recall, dig, ldapsearch, failing } = await teacherAlone()
    await comeBack('new tab')
    await recall(seats, async () => {
      if (meanwhile === 'it reloads') await comeBack('reload')
      if (meanwhile === 'a newcomer joins') room.join()
      await room.time.elapse(60_000)
      expect(ldapsearch()).toBeNull()
      expect(await dig()).toEqual(['SERVFAIL'])
      const entry = { dn: 'ou=New,o=Cohort', attributes: { objectClass: 'organizationalUnit' } }
      for (const { cohort } of room.tabs)
        await expect(room.time.settle(cohort.directory.add(entry))).rejects.toThrow(
          'The students have the directory',
        )
    })
    expect([await dig(), await dig(['none.org'])]).toEqual([['NOERROR'], ['NXDOMAIN']])
    expect([ldapsearch(), failing()]).toMatchObject([{ result: 'success', message: '' }, []])
  },
)

test('a student who reloads at a restarted server is still under the teacher’s rules', () => {
  const plan = { ...NO_PLAN, number: 10, size: 2 }
  const muted = { revision: 5, options: { 'room.muted': ['b'] }, orders: [] }
  const unmuted = { ...muted, revision: 6, options: {} }
  function load(teaching: Teaching) {
    const { server, say } = socket()
    const self = { group: { plan: teaching.plan.number, size: 2, name: '1' } }
    return { say, server, link: classLinkOf(server, { self, teaching } as Welcome) }
  }
  const afterRestart = () => load({ plan, rules: NO_RULES }).link.teaching.rules

  const first = load({ plan, rules: muted })
  expect(afterRestart()).toEqual(muted)
  first.say('rules', unmuted)
  first.server.welcomed.emit({ teaching: { plan, rules: NO_RULES } } as Welcome)
  expect(afterRestart()).toEqual(unmuted)
  const nextClass = load({ plan: { ...plan, number: 11 }, rules: NO_RULES })
  expect(nextClass.link.teaching.rules).toEqual(NO_RULES)
})

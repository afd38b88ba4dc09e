// The class's work while it is in groups, when the teacher reloads or comes on another device.

import { expect, test } from 'vitest'
import { COURSE } from '../../cohort'
import type { Profile } from '../../protocol/basics'
import { NO_RULES } from '../../protocol/breakout'
import { StudentFaults } from '../../runtime/room/moderation'
import { failingChecks } from '../../simulation/room-steps'
import { SimulatedClass } from '../../simulation/simulated-class'

const NAMES = Array.from({ length: 12 }, (_, n) => `host${n}.example.org`)

/** Six tabs have written names and an entry, and the students have gone into groups. */
async function teacherAlone() {
  const whole = new SimulatedClass(COURSE, { tabs: 6, watched: true })
  const { room } = whole
  const { time } = room
  const teacher = () => room.tab(0).cohort
  const { dns, directory } = room.tab(1).cohort
  await time.settle(dns.importZone(NAMES.map((name) => `${name}. A 192.0.2.1`).join('\n'), 'org'))
  await time.settle(
    directory.add({ dn: 'ou=Lab,o=Cohort', attributes: { objectClass: 'organizationalUnit' } }),
  )
  room.tab(1).cohort.account.deposit(500)
  await time.elapse(1_000)
  async function breakOut() {
    const seats = room.tabs.slice(1).map(({ member }) => member.roster.self)
    await whole.breakOut(3)
    return seats
  }

  async function comeBack(how: 'reload' | 'another device') {
    const { self } = room.tab(0).member.roster
    room.leave(room.tab(0))
    if (how === 'another device') room.clearStorage(self)
    whole.join(self)
    await time.elapse(2_000)
  }
  /** The students' tabs close just as they are called back, and some are opened again. */
  async function recall(returning: Profile[], whileTheyComeBack?: () => Promise<void>) {
    void teacher().host.recall()
    await time.elapse(1)
    for (const tab of whole.tabs.slice(1)) whole.roomOf(tab).leave(tab)
    await time.elapse(100)
    await whileTheyComeBack?.()
    for (const seat of returning) whole.join(seat)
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
  const failing = () => failingChecks(teacher())
  const seats = await breakOut()
  return { whole, room, teacher, seats, breakOut, comeBack, recall, dig, ldapsearch, failing }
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

test('a teacher’s other device, which has none of the work, denies nothing until the class is back', async () => {
  const { teacher, seats, breakOut, comeBack, recall, dig, ldapsearch, failing } =
    await teacherAlone()
  async function expectNoDenial() {
    expect([await dig(), ldapsearch()]).toEqual([['SERVFAIL'], null])
    expect(ldapsearch('o=Cohort')?.message).toContain('may be missing')
    const entry = { dn: 'ou=New,o=Cohort', attributes: { objectClass: 'organizationalUnit' } }
    await expect(teacher().directory.add(entry)).rejects.toThrow('The students have the directory')
    expect(() => teacher().account.deposit(1)).toThrow('The students have the account')
  }
  for (const how of ['another device', 'reload'] as const) {
    await comeBack(how)
    await expectNoDenial()
  }
  await recall(seats, expectNoDenial)
  expect([await dig(), ldapsearch()?.result, failing()]).toEqual([['NOERROR'], 'success', []])
  await breakOut()
  expect(ldapsearch('ou=None,o=Cohort')?.result).toBe('noSuchObject')
})

test('a teacher who was split off when the groups began changes nothing until they are back', async () => {
  const whole = new SimulatedClass(COURSE, { tabs: 4, watched: true })
  const { room, time } = whole
  const { cohort: teacher } = room.tab(0)
  teacher.faults.partition([[teacher.id]])
  await time.elapse(6_000)
  room.tab(1).cohort.account.deposit(500)
  await time.settle(room.tab(1).cohort.directory.add({ dn: 'o=Apart', attributes: {} }))
  await time.elapse(1_000)
  await whole.breakOut(3)
  await time.elapse(6_000)
  expect(() => teacher.account.deposit(1)).toThrow('The students have the account')
  teacher.faults.heal()
  await time.settle(teacher.host.recall())
  await time.elapse(6_000)
  teacher.account.deposit(1)
  await time.elapse(1_000)
  expect(room.tabs.map(({ cohort }) => cohort.account.balance())).toEqual(Array(4).fill(1_501))
  expect(teacher.directory.exportLdif()).toContain('dn: o=Apart')
  expect(failingChecks(teacher)).toEqual([])
})

/** The teacher changes the work just as she is split off, and the class changes it too. */
async function teacherSplitOffMidway() {
  const whole = new SimulatedClass(COURSE, { tabs: 4, watched: true })
  const { room, time } = whole
  const teacher = () => room.tab(0).cohort
  const add = (cohort, dn) => cohort.directory.add({ dn, attributes: {} })
  teacher().account.deposit(20)
  await time.settle(add(teacher(), 'o=Before'))
  await time.elapse(1_000)
  teacher().faults.partition([[teacher().id]])
  teacher().account.deposit(1)
  add(teacher(), 'o=Teacher').catch(() => undefined)
  await time.elapse(6_000)
  room.tab(1).cohort.account.deposit(500)
  await time.settle(add(room.tab(1).cohort, 'o=Apart'))
  await time.elapse(1_000)
  void teacher().host.breakOut({ size: 3 })
  const { membership } = room.tab(0).member
  for (let spent = 0; spent < 10_000 && !membership.view.primary; spent += 10) await time.elapse(10)
  expect(membership.view.primary).toBe(true)
  return { whole, room, time, teacher }
}

test('her updates that were under way wait for the class too, and both are kept', async () => {
  const { whole, time, teacher } = await teacherSplitOffMidway()
  await time.elapse(2_000)
  teacher().faults.heal()
  await whole.recall()
  await time.elapse(6_000)
  expect(teacher().account.balance()).toBe(1_521)
  for (const dn of ['o=Apart', 'o=Teacher']) expect(teacher().directory.exportLdif()).toContain(dn)
  expect(failingChecks(teacher())).toEqual([])
})

test('she still waits for the class if her tab dies at once', async () => {
  const { whole, room, time, teacher } = await teacherSplitOffMidway()
  const { self } = room.tab(0).member.roster
  room.kill(room.tab(0))
  whole.join(self)
  await time.elapse(6_000)
  expect(() => teacher().account.deposit(1)).toThrow('The students have the account')
})

test.each(['nothing else happens', 'it reloads', 'a newcomer joins'])(
  'a teacher’s other device waits for a student however long after the recall, if %s',
  async (meanwhile) => {
    const { room, seats, comeBack, recall, dig, ldapsearch, failing } = await teacherAlone()
    await comeBack('another device')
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

test('newcomers at a teacher’s other device do not outweigh the class’s directory', async () => {
  const { room, teacher, seats, comeBack, recall, ldapsearch, failing } = await teacherAlone()
  await comeBack('another device')
  await recall(seats, async () => {
    teacher().directory.master()
    for (let count = 0; count < 3; count++) {
      room.join()
      await room.time.elapse(3_000)
    }
  })
  expect([ldapsearch()?.result, failing()]).toEqual(['success', []])
  expect(room.tabs.filter(({ cohort }) => !cohort.directory.mine())).toEqual([])
})

test('a teacher’s other device stops waiting even if it stood down just as the class came back', async () => {
  const { whole, room, teacher, seats, comeBack } = await teacherAlone()
  await comeBack('another device')
  void teacher().host.recall()
  await room.time.elapse(1)
  for (const tab of whole.tabs.slice(1)) whole.roomOf(tab).leave(tab)
  whole.join(seats[0])
  await room.time.elapse(2_000)
  for (const seat of seats.slice(1)) whole.join(seat)
  // `run` leaves promises waiting, so she acts on their return only once she has stood down.
  room.time.run(3_000)
  room.tab(0).member.lifecycle.standDown()
  await room.time.elapse(500)
  room.tab(0).member.lifecycle.resume()
  await room.time.elapse(25_000)
  expect(() => teacher().account.deposit(1)).not.toThrow()
})

test('what the teacher’s new tab deposits during groups is added to the class’s', async () => {
  const { whole, room, teacher, failing } = await teacherAlone()
  const { self } = room.tab(0).member.roster
  room.kill(room.tab(0))
  whole.join(self)
  await whole.time.elapse(2_000)
  teacher().account.deposit(1)
  teacher().account.deposit(1)
  await whole.recall()
  await whole.time.elapse(2_000)
  expect(room.tabs.map(({ cohort }) => cohort.account.balance())).toEqual(Array(6).fill(1_502))
  expect(failing()).toEqual([])
})

test('at a restarted server, tabs that reload have the teacher’s rules and settings', async () => {
  const { whole, teacher } = await teacherAlone()
  await whole.time.settle(teacher().host.allowFaults(false))
  const seats = whole.tabs.map(({ member }) => member.roster.self)
  for (const tab of whole.tabs) whole.roomOf(tab).kill(tab)
  whole.teaching = { plan: whole.teaching.plan, rules: NO_RULES }
  for (const seat of seats.toReversed()) {
    const { member } = whole.join(seat)
    await whole.time.elapse(2_000)
    expect(member.option(StudentFaults)).toBe(false)
  }
})

test('the teacher is told of a phone that locks in its group, until it is back', async () => {
  const { whole, teacher } = await teacherAlone()
  const phone = whole.group('1').tab(1)
  const room = whole.roomOf(phone)
  room.lock(phone)
  await whole.time.elapse(1_000)
  expect(teacher().room.asleep()).toMatchObject([{ name: phone.member.roster.self.name }])
  await whole.recall()
  expect(teacher().room.asleep()).toHaveLength(1)
  room.wake(phone)
  await whole.time.elapse(3_000)
  expect(teacher().room.asleep()).toEqual([])
})

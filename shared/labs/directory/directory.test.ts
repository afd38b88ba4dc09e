import { expect, test } from 'vitest'
import { cutOff, reload } from '../../simulation/room-steps'
import { SimulatedRoom, type SimulatedTab } from '../../index'
import { directoryNothingLost } from './checks'
import { directory as algorithm } from './directory'
import { bestOf, Replica } from './replica'

const SERVER = { dn: 'cn=Server,o=Test', attributes: { l: ['Delft', 'Leiden'] } }

function open(tabs: number) {
  const room = new SimulatedRoom({ tabs, checks: [directoryNothingLost] })
  room.time.run(3_000)
  const master = room.tabs.find(({ cohort }) => cohort.id === cohort.election.coordinator())!
  const others = room.tabs.filter((tab) => tab !== master) as [SimulatedTab, SimulatedTab]
  const wait = <T>(promise: Promise<T>) => room.time.settle(promise)
  const find = ({ cohort }: SimulatedTab, filter: string) =>
    cohort.directory.explain({ base: '', scope: 'sub', filter }).entries.map(({ dn }) => dn)
  return { room, master, others, wait, find }
}

test('a confirmed update is at every replica, a latecomer’s too, and searches send nothing', async () => {
  const { room, master, others, wait, find } = open(3)
  expect(others[0].cohort.directory.master()).toBe(master.cohort.id)
  await wait(others[0].cohort.directory.add(SERVER))
  const sent = room.counts().directory
  for (const tab of room.tabs) expect(find(tab, '(L=leiden)')).toEqual([SERVER.dn])
  expect(room.counts().directory).toEqual(sent)
  const late = room.join()
  room.time.run(3_000)
  expect(find(late, '(l=delft)')).toEqual([SERVER.dn])
})

test('each student has an entry, which outlives a reload', async () => {
  const { room, others, wait, find } = open(3)
  expect(find(others[1], '(objectClass=person)')).toHaveLength(3)
  const { directory } = others[0].cohort
  await wait(
    directory.modify(directory.mine()!.dn, [
      { operation: 'add', attribute: 'l', values: ['Oslo'] },
    ]),
  )
  const reloaded = reload(room, others[0])
  room.time.run(3_000)
  expect(reloaded.cohort.directory.mine()?.attributes.l).toEqual(['Oslo'])
})

test('a file with nothing to keep changes nothing', async () => {
  const { master, others, wait } = open(3)
  const before = master.cohort.directory.exportLdif()
  const file = 'version: 1\n\n\ndn: o=Absent\nchangetype: delete\n'
  await expect(wait(others[0].cohort.directory.importLdif(file))).rejects.toThrow(/^Line 4: /)
  expect(master.cohort.directory.exportLdif()).toBe(before)
})

test('a minority searches but does not update, and catches up on healing', async () => {
  const { room, master, others, wait, find } = open(3)
  room.tab(0).cohort.faults.partition([[master.cohort.id]])
  room.time.run(6_000)
  await expect(master.cohort.directory.add(SERVER)).rejects.toThrow(/no majority/)
  await wait(others[0].cohort.directory.add(SERVER))
  expect(find(master, '(|(l=*)(o=*))')).toEqual(['o=Cohort'])
  room.tab(0).cohort.faults.heal()
  room.time.run(5_000)
  expect(find(master, '(l=*)')).toEqual([SERVER.dn])
})

test('an update that one replica got from a dying master takes effect once', async () => {
  const { room, master, others, wait, find } = open(3)
  master.cohort.faults.shape({ to: others[0].cohort.id, delayMs: 60_000 })
  const added = others[0].cohort.directory.add(SERVER)
  room.time.run(500)
  expect(room.tabs.filter((tab) => find(tab, '(l=*)').length > 0)).toHaveLength(2)
  room.kill(master)
  await wait(added)
  for (const tab of others) expect(find(tab, '(l=*)')).toEqual([SERVER.dn])
})

test.each([true, false])('the master’s crash, when it waits for replicas: %s', async (on) => {
  const { room, master, others, wait, find } = open(3)
  await wait(room.tab(0).cohort.directory.configure({ waitForReplicas: on }))
  master.cohort.faults.shape({ delayMs: 1_000 })
  await wait(master.cohort.directory.add(SERVER))
  master.cohort.faults.crash()
  room.time.run(15_000)
  expect(find(others[0], '(l=*)')).toEqual(on ? [SERVER.dn] : [])
  expect(room.violations()).toHaveLength(on ? 0 : 1)
})

test('when everyone returns, updates that were never confirmed do not outweigh one that was', async () => {
  const { room, master, others, wait } = open(3)
  const [sleeper, other] = others
  await wait(master.cohort.directory.add(SERVER))
  room.sleep(sleeper)
  for (const { cohort } of [master, other])
    void cohort.directory.add({ dn: `o=From ${cohort.id}`, attributes: {} })
  room.time.run(100)
  for (const tab of room.tabs) room.kill(tab)

  const first = room.join(sleeper.member.roster.self)
  room.time.run(5_000)
  await wait(first.cohort.directory.add({ dn: 'o=Confirmed', attributes: {} }))
  const late = room.join(master.member.roster.self)
  room.time.run(3_000)
  expect(late.cohort.directory.exportLdif()).toContain('dn: o=Confirmed')
})

test('nor do those of a view in which one member never heard that the master had begun', async () => {
  const { room, master, others, wait } = open(4)
  const add = ({ cohort }, dn) => cohort.directory.add({ dn, attributes: {} })
  const [second, lone, leaver] = others
  await wait(add(master, 'o=First'))
  let promises = 0
  room.recorded.on(({ kind, type }) => {
    if (kind === 'receive' && type === 'promise' && ++promises === 2) cutOff(room, [lone])
  })
  room.leave(leaver)
  room.time.runUntil(() => promises === 2, 10_000)
  for (const tab of [master, second]) add(tab, `o=${tab.member.id}`).catch(() => undefined)
  await room.time.elapse(500)
  room.kill(second)
  await room.time.elapse(15_000)
  lone.cohort.host.goOn()
  await room.time.elapse(3_000)
  await wait(add(lone, 'o=Confirmed'))
  room.network.mend()
  await room.time.elapse(10_000)
  expect(master.cohort.directory.exportLdif()).toContain('o=Confirmed')
})

test('nor do those of another part, whose master knows that it never confirmed them', async () => {
  const { room, master, others, wait } = open(5)
  const add = ({ cohort }, dn) => cohort.directory.add({ dn, attributes: {} })
  const lone = room.tab(0)
  const [slow, ...rest] = others.filter((tab) => tab !== lone)
  await wait(add(master, 'o=First'))
  lone.cohort.faults.partition([[lone.cohort.id]])
  await room.time.elapse(6_000)
  lone.cohort.host.goOn()
  await room.time.elapse(3_000)
  await wait(add(lone, 'o=Confirmed'))
  slow.cohort.faults.shape({ delayMs: 5_000 })
  const waiting = [master, ...rest].map((tab) => add(tab, `o=${tab.member.id}`))
  await room.time.elapse(100)
  lone.cohort.faults.heal()
  room.time.runUntil(() => room.agreed(), 4_000)
  slow.cohort.faults.shape({ delayMs: 0 })
  await wait(Promise.all(waiting))
  for (const dn of ['o=Confirmed', `o=${master.member.id}`])
    expect(master.cohort.directory.exportLdif()).toContain(dn)
})

test('nor does a directory’s first update, if a newcomer who never got a copy has made its own', async () => {
  const { room, master, others, wait } = open(3)
  const earlier = [...room.tabs]
  room.sleep(others[0])
  master.cohort.directory.add({ dn: 'o=Unconfirmed', attributes: {} }).catch(() => undefined)
  const newcomer = room.join()
  room.time.runUntil(() => newcomer.member.membership.view.members.length > 1, 10_000)
  for (const tab of earlier) room.leave(tab)
  await room.time.elapse(5_000)
  await wait(newcomer.cohort.directory.add({ dn: 'o=Confirmed', attributes: {} }))
  room.join(master.member.roster.self)
  await room.time.elapse(5_000)
  expect(newcomer.cohort.directory.exportLdif()).toContain('dn: o=Confirmed')
})

test('in a fresh room the master waits for nobody, and then only for replicas', async () => {
  const { room, master, others, wait } = open(3)
  const waitingFor = () => master.member.read(algorithm).report().waitingFor
  expect(waitingFor()).toEqual([])
  others[0].cohort.faults.shape({ delayMs: 1_000 })
  const added = master.cohort.directory.add(SERVER)
  room.time.run(500)
  expect(waitingFor()).toEqual([others[0].cohort.id])
  await wait(added)
  expect(waitingFor()).toEqual([])
})

test('hiding a name also renames the entry of that student’s second tab', async () => {
  const room = new SimulatedRoom({ tabs: 2 })
  room.join({ ...room.newSeat(), name: 'P1 (2)', person: 's1' })
  await room.time.elapse(3_000)
  const { directory, host } = room.tab(0).cohort
  expect(directory.exportLdif()).toContain('cn=P1 (2)')
  await room.time.settle(host.hideName('P1'))
  expect(directory.exportLdif()).toContain('cn=Student 1 (2)')
  expect(directory.exportLdif()).not.toContain('P1')
})

test.each([1, 2])(
  'of two unrelated copies in a room that begins again %i times, the longer is kept',
  (times) => {
    const copies = [
      { branch: 1, view: 4, round: 1, seq: 12 },
      { branch: 8, view: 8, round: 1, seq: 1 },
    ].map((version) => Object.assign(new Replica(), { version }))
    for (const view of [10, 11].slice(0, times)) for (const copy of copies) copy.branchIn(view)
    expect(bestOf(copies, ({ version }) => version)).toBe(copies[0])
  },
)

test('a part that went on stays apart from the other, after it has taken a copy from before the split', async () => {
  const { room, wait } = open(4)
  const add = ({ cohort }, dn) => wait(cohort.directory.add({ dn, attributes: {} }))
  const [early, ...many] = room.tabs
  await add(early, 'o=First')
  room.leave(early)
  await room.time.elapse(1_000)
  const lone = room.join()
  cutOff(room, [lone])
  for (const dn of ['o=A', 'o=B', 'o=C', 'o=D']) await add(many[0], dn)
  for (const tab of many) room.kill(tab)
  await room.time.elapse(15_000)
  lone.cohort.host.goOn()
  await room.time.elapse(3_000)
  lone.cohort.directory.master()
  room.network.mend()
  room.join(early.member.roster.self)
  await room.time.elapse(5_000)
  room.join(many[0].member.roster.self)
  await room.time.elapse(5_000)
  expect(lone.cohort.directory.exportLdif()).toContain('dn: o=D')
})

test('a tab that missed the last majority does not outrank it by listing a newcomer', async () => {
  const { room, wait } = open(3)
  const [behind, ...ahead] = room.tabs
  await wait(behind.cohort.directory.add(SERVER))
  behind.cohort.faults.partition([[behind.cohort.id]])
  room.time.run(6_000)
  await wait(ahead[0].cohort.directory.add({ dn: 'o=Confirmed', attributes: {} }))
  for (const tab of ahead) room.leave(tab)
  behind.cohort.faults.heal()
  room.join()
  room.time.run(8_000)
  expect(behind.cohort.directory.exportLdif()).toContain('dn: cn=P3')
  for (const { member } of ahead) room.join(member.roster.self)
  room.time.run(6_000)
  for (const entry of ['o=Confirmed', 'cn=P3'])
    expect(behind.cohort.directory.exportLdif()).toContain(`dn: ${entry}`)
})

// Each test plants a loss or a violation that the simulator did not cause. The run must fail.

import { expect, test } from 'vitest'
import { chooseWorkloads } from '../../scripts/workloads'
import { closest, hashKey } from '../helpers/key-ring'
import { DnsAnswered, NamesLost } from '../labs/dns/notes'
import { LockEntered } from '../labs/lock/notes'
import { Random } from '../helpers/random'
import { ViewInstalled } from '../protocol/view-notes'
import { RoomRun } from './room-run'
import { cutOff } from './room-steps'
import { SimulatedRoom } from '../index'
import type { SimulatedTab } from './simulated-room'
import { truthOf } from './truth'

async function open(name: string, tabs: number) {
  const room = new SimulatedRoom({ tabs, watched: true })
  const truth = truthOf(room)
  const workload = chooseWorkloads([name])[0]!(room, new Random(1), truth)
  const run = new RoomRun(truth, [workload])
  await workload.prepare?.()
  async function work(steps: number) {
    for (let step = 0; step < steps; step++) {
      workload.step(room.tab(step % room.tabs.length))
      await room.time.elapse(40)
    }
  }
  return { room, run, workload, work }
}

/** Every tab is discarded and reopened. Without a word to the simulator, browsers forget `copy`. */
async function afterForgetting(name: string, copy: string) {
  const { room, workload, work } = await open(name, 3)
  await work(60)
  await room.time.elapse(2_000)
  const tabs = [...room.tabs]
  for (const tab of tabs) room.kill(tab)
  for (const { browser, member } of tabs) {
    const openFor = browser.openFor.bind(browser)
    browser.openFor = (id) => {
      const storage = openFor(id)
      return { ...storage, found: storage.found.filter((one) => one.name !== copy) }
    }
    room.join(member.roster.self)
  }
  await room.time.elapse(6_000)
  await workload.verify()
}

test.each([
  ['chat', 'causal-chat', 'The chat has lost'],
  ['lock', 'board', 'The board has lost'],
  ['account', 'account', 'missing from the account'],
  ['directory', 'directory', 'is gone'],
  ['dns', 'dns', 'is denied'],
  ['transactions', 'transactions', 'should have'],
  ['snapshot', 'coins', 'lacks the coins'],
  ['location', 'location', 'has lost the thing'],
  ['votes', 'room.answers', 'does not show its vote'],
])('the %s workload sees stored work that does not come back', async (name, copy, problem) => {
  await afterForgetting(name, 'nothing')
  await expect(afterForgetting(name, copy)).rejects.toThrow(problem)
})

test('a report of lost names is excused only for holders that are really away', async () => {
  const { room, run, work } = await open('dns', 7)
  await work(20)
  const members = room.tabs.map(({ member }) => member.id)
  for (const tab of room.tabs.slice(1)) room.leave(tab)
  await room.time.elapse(40_000)
  expect(run.conclude()).toMatchObject({ failures: [], excused: ['dns-nothing-lost'] })

  const here = members.slice(0, 1)
  const pastViews = [{ view: 1, members: here, missing: here }]
  const { tracer, room: own } = room.tab(0).member
  tracer.note('dns', own.settings.epochOf('dns'), NamesLost, { pastViews, holders: here })
  expect(run.conclude().failures).toEqual([
    expect.stringMatching(/^dns-nothing-lost.*only P0 held/),
  ])
})

test('an answer is excused for missing a write only if the writer had left its view', async () => {
  const { room, run } = await open('dns', 4)
  const name = 'www.example'
  const [owner, , , writer] = closest(hashKey(name), room.tabs, 4, ({ member }) =>
    hashKey(member.id),
  )
  const put = (data: string) => room.time.settle(writer!.cohort.dns.put({ name, type: 'A', data }))
  await put('192.0.2.1')
  cutOff(room, [writer!])
  writer!.member.membership.isolate()
  await put('192.0.2.2')
  room.kill(writer!)
  await room.time.settle(owner!.cohort.dns.resolve(name, 'A'))
  expect(owner!.member.membership.view.members).toContain(writer!.member.id)
  expect(run.conclude()).toMatchObject({ failures: [], excused: ['dns-nothing-lost'] })

  const { tracer, room: own } = owner!.member
  const answer = { name, stamp: 0, exists: false, status: 'NXDOMAIN', sure: true } as const
  tracer.note('dns', own.settings.epochOf('dns'), DnsAnswered, answer)
  expect(run.conclude().failures).toEqual([expect.stringMatching(/^dns-nothing-lost.*NXDOMAIN/)])
})

test('updates that one part never confirmed may outweigh those of a part that went on', async () => {
  const { room, run } = await open('directory', 4)
  const add = ({ cohort }: SimulatedTab, dn: string) => cohort.directory.add({ dn, attributes: {} })
  await room.time.settle(add(room.tab(0), 'o=First'))
  const master = room.tabs.find(
    ({ member }) => member.id === room.tab(0).cohort.election.coordinator(),
  )!
  const [second, lone, third] = room.tabs.filter((tab) => tab !== master)
  cutOff(room, [lone!])
  await room.time.elapse(6_000)
  room.kill(third!)
  for (const tab of [master, second!]) add(tab, `o=${tab.member.id}`).catch(() => undefined)
  await room.time.elapse(500)
  // Only the master knew that they were not confirmed.
  room.kill(master)
  await room.time.elapse(15_000)
  lone!.cohort.host.goOn()
  await room.time.elapse(3_000)
  await room.time.settle(add(lone!, 'o=Confirmed'))
  room.network.mend()
  await room.time.elapse(10_000)
  expect(second!.cohort.directory.exportLdif()).not.toContain('o=Confirmed')
  expect(run.conclude()).toMatchObject({ failures: [] })
  expect(run.conclude().excused).toContain('directory-nothing-lost')
})

test('two holders in two parts do not excuse two in the healed room', async () => {
  const { room, run } = await open('ricart-agrawala', 4)
  const [host, lone] = [room.tab(0), room.tab(3)]
  cutOff(room, [lone])
  room.time.run(15_000)
  lone.cohort.host.goOn()
  room.time.run(3_000)
  for (const { cohort } of [host, lone]) await room.time.settle(cohort.lock.acquire())
  for (const { cohort } of [host, lone]) cohort.lock.release()
  room.network.mend()
  room.time.run(10_000)
  room.join()
  room.time.run(3_000)
  expect(run.conclude()).toMatchObject({ failures: [] })
  expect(run.conclude().excused).toContain('mutual-exclusion')

  const { fence } = await room.time.settle(host.cohort.lock.acquire())
  const { tracer, room: own, membership } = lone.member
  const hold = { fence: fence + 1, follows: membership.view.follows }
  tracer.note('lock', own.settings.epochOf('lock'), LockEntered, hold)
  expect(run.conclude().failures).toEqual([
    expect.stringMatching(/^mutual-exclusion.*without wait/),
  ])
})

test('an attempt at a view is not taken for an unknown view of the same number', () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const { lineage } = truthOf(room)
  const [gone, stayer] = [room.tab(0), room.tab(1)]
  const write = { node: gone.member.id, view: gone.member.membership.view.number }
  for (const tab of [gone, stayer]) room.kill(tab)
  const { id, membership, tracer } = room.join().member
  // A room that has begun again numbers its views afresh, and here its last attempt failed.
  Object.assign(membership.view, {
    number: write.view + 1,
    before: { formed: 0, attempts: [[id]] },
  })
  const view = {
    key: `next.${id}`,
    members: [id],
    primary: true,
    forced: false,
    follows: write.view,
  }
  tracer.note('room', 0, ViewInstalled, view)
  expect(lineage.areApart(write, { node: id, view: Infinity })).toBe(true)
})

test('a tab that comes to an empty room follows the view that it names, of two with one number', () => {
  const room = new SimulatedRoom({ tabs: 1 })
  const { lineage } = truthOf(room)
  function actAlone(number: number, before?: { formed: number; members: string[] }) {
    room.kill(room.tab(0))
    const { id, membership, tracer } = room.join().member
    Object.assign(membership.view, { number, before: before && { ...before, attempts: [] } })
    const view = { key: `${number}.${id}`, members: [id], primary: true, forced: false }
    tracer.note('room', 0, ViewInstalled, { ...view, follows: before?.formed ?? 0 })
    return { node: id, view: number }
  }
  const [own, other] = [actAlone(10), actAlone(10)]
  const next = actAlone(11, { formed: 10, members: [own.node] })
  expect([own, other].map((place) => lineage.areApart(place, next))).toEqual([false, true])
})

test('a view follows its own part’s view, when the other part has one of the same number', () => {
  const room = new SimulatedRoom({ tabs: 2 })
  const { lineage } = truthOf(room)
  const [left, right] = room.tabs.map(({ member }) => member)
  function install({ id, membership, tracer }: typeof left, number: number, follows: number) {
    Object.assign(membership.view, { number, before: undefined })
    const view = { key: `${number}.${id}`, members: [id], primary: true, follows }
    tracer.note('room', 0, ViewInstalled, { ...view, forced: id === right.id && number === 102 })
    return { node: id, view: number }
  }
  const { number } = left.membership.view
  install(left, 102, number)
  const wentOn = install(right, 102, number)
  expect(lineage.areApart(install(left, 103, 102), wentOn)).toBe(true)
  expect(lineage.problems).toEqual([expect.stringMatching(/^View 102.p0 began while p1/)])
})

import { describe, expect, test } from 'vitest'
import { closest, hashKey } from '../../helpers/key-ring'
import type { Note } from '../../protocol/trace'
import { Witness } from '../../runtime/room/witness'
import { SimulatedRoom, type SimulatedTab } from '../../index'
import { reload } from '../../simulation/room-steps'
import { dnsNothingLost } from './checks'
import { dns } from './dns'
import { dnsLab } from './lab'
import { LostNames } from './lost-names'
import { pastry } from './pastry/pastry'
import { misplacement } from './workload'

const WWW = { name: 'www.example.org', type: 'A', data: '192.0.2.7' }

function open(tabs: number) {
  const room = new SimulatedRoom({ tabs, algorithms: [pastry, dns], checks: dnsLab.checks })
  const wait = <T>(promise: Promise<T>) => room.time.settle(promise)
  const at = (index: number) => room.tab(index).cohort.dns
  /** The tabs from the owner of WWW outwards. */
  const near = closest(hashKey(WWW.name), room.tabs, tabs, ({ member }) => hashKey(member.id))
  const ask = async ({ cohort }: SimulatedTab, name = WWW.name, type = 'A') => {
    const { status, records } = await wait(cohort.dns.resolve(name, type, { cache: false }))
    return [status, ...records.map(({ data }) => data)].join(' ')
  }
  const split = (part: SimulatedTab[]) => {
    room.tab(0).cohort.faults.partition([part.map(({ member }) => member.id)])
    room.time.run(6_000)
  }
  const heal = () => {
    room.tab(0).cohort.faults.heal()
    room.time.run(5_000)
  }
  return { room, wait, at, near, ask, split, heal }
}

describe('records', () => {
  test('a delete says whether there was such a record', async () => {
    const { wait, at } = open(4)
    const deletes = async (which: { type?: string; data?: string }) =>
      (await wait(at(1).delete({ name: WWW.name, ...which }))).deleted
    expect(await deletes({})).toBe(false)
    for (const which of [WWW, { type: 'A' }, {}]) {
      await wait(at(0).put(WWW))
      expect(await deletes({ type: 'MX' })).toBe(false)
      expect(await deletes({ type: 'A', data: '192.0.2.99' })).toBe(false)
      expect([await deletes(which), await deletes(which)]).toEqual([true, false])
    }
  })

  test('are added, changed and deleted, under any spelling of the name', async () => {
    const { room, wait, at, near, ask } = open(8)
    await wait(at(0).put({ ...WWW, name: 'WWW.Example.ORG.' }))
    await wait(at(1).put({ ...WWW, data: '192.0.2.8' }))
    const { route } = await wait(near[7]!.cohort.dns.resolve(WWW.name, 'a'))
    expect([route[0], route.at(-1)]).toEqual([near[7]!.member.id, near[0]!.member.id])
    await wait(at(2).change({ ...WWW, from: '192.0.2.8', data: '192.0.2.9' }))
    expect(await ask(room.tab(3))).toBe('NOERROR 192.0.2.7 192.0.2.9')
    expect(await ask(room.tab(3), WWW.name, 'MX')).toBe('NOERROR')
    await wait(at(2).delete(WWW))
    expect(await ask(room.tab(3))).toBe('NOERROR 192.0.2.9')
    await wait(at(2).delete({ name: WWW.name }))
    expect(await ask(room.tab(3))).toBe('NXDOMAIN')
    await wait(at(4).put({ ...WWW, name: 'Cafe\u0301.example' }))
    expect(await ask(room.tab(5), 'CAFÉ.example.')).toBe('NOERROR 192.0.2.7')
    expect(room.violations()).toEqual([])
  })

  test('aliases are followed across tabs, stand alone, and may not loop', async () => {
    const { room, wait, at, ask } = open(6)
    await wait(
      at(0).importZone(
        'a CNAME b\nb CNAME www\nwww A 192.0.2.7\nx CNAME y\ny CNAME x\nd CNAME e',
        'example.org',
      ),
    )
    expect(await ask(room.tab(1), 'a.example.org')).toBe(
      'NOERROR b.example.org. www.example.org. 192.0.2.7',
    )
    expect(await ask(room.tab(1), 'a.example.org', 'CNAME')).toBe('NOERROR b.example.org.')
    expect(await ask(room.tab(1), 'd.example.org')).toBe('NXDOMAIN e.example.org.')
    expect(await wait(at(1).resolve('x.example.org', 'A'))).toMatchObject({
      status: 'SERVFAIL',
      cause: expect.stringContaining('x.example.org → y.example.org → x.example.org'),
    })
    await expect(wait(at(1).put({ ...WWW, name: 'a.example.org' }))).rejects.toThrow(
      /CNAME stands alone/,
    )
    expect(await wait(at(1).importZone('a.example.org. TXT hi'))).toEqual({
      imported: 0,
      warnings: [expect.stringMatching(/^Line 1: .*CNAME/)],
    })
  })

  test('an answer is cached for its TTL and no longer', async () => {
    const { room, wait, at } = open(3)
    await wait(at(0).put({ ...WWW, ttl: 10 }))
    await wait(at(1).resolve(WWW.name, 'A'))
    await wait(at(0).change({ ...WWW, data: '192.0.2.8' }))
    room.time.run(4_000)
    expect(await wait(at(1).resolve(WWW.name, 'A'))).toMatchObject({
      cached: true,
      records: [{ data: WWW.data, ttl: 6 }],
    })
    room.time.run(6_000)
    expect(await wait(at(1).resolve(WWW.name, 'A'))).toMatchObject({
      cached: false,
      records: [{ data: '192.0.2.8' }],
    })
  })

  test('bad input names its cause and changes nothing', async () => {
    const { wait, at } = open(1)
    await expect(at(0).put({ ...WWW, ttl: -1 })).rejects.toThrow(/TTL/)
    await expect(at(0).put({ ...WWW, type: 'CAA' })).rejects.toThrow(/not a supported type/)
    await expect(at(0).resolve('', 'A')).rejects.toThrow(/Enter a name/)
    await expect(at(0).importZone('; a zone\nb. A x')).rejects.toThrow(/^Line 2/)
    expect(await wait(at(0).exportZone())).toBe('; Exported from Cohort\n')
  })
})

describe('as tabs come and go', () => {
  test('each name stays on its three closest tabs, through any two crashes at once', async () => {
    const { room, wait, at } = open(4)
    const zone = Array.from({ length: 200 }, (_, n) => `h${n} A 192.0.2.${n}`).join('\n')
    await wait(at(0).importZone(zone, 'example'))
    const before = await wait(at(1).exportZone())
    expect(before.match(/ IN A /g)).toHaveLength(200)
    for (let round = 0; round < 4; round++) {
      for (let count = 0; count < 3; count++) room.join()
      room.time.run(3_000)
      expect(misplacement(room)).toBeUndefined()
      const doomed = closest(hashKey(`h${round}.example`), room.tabs, 2, ({ member }) =>
        hashKey(member.id),
      )
      doomed.forEach((tab) => room.kill(tab))
      room.time.run(6_000)
      expect(misplacement(room)).toBeUndefined()
      expect(await wait(at(0).exportZone())).toBe(before)
    }
  })

  test('both parts of a split take writes, and healing settles them alike', async () => {
    const { room, wait, near, ask, split, heal } = open(6)
    await wait(near[0]!.cohort.dns.put(WWW))
    split([near[0]!, near[5]!])
    await wait(near[5]!.cohort.dns.change({ ...WWW, data: '192.0.2.1' }))
    await wait(near[5]!.cohort.dns.put({ ...WWW, type: 'TXT', data: 'minority' }))
    room.time.run(100)
    await wait(near[4]!.cohort.dns.change({ ...WWW, data: '192.0.2.2' }))
    heal()
    for (const tab of room.tabs) {
      expect(await ask(tab, WWW.name, 'ANY')).toBe('NOERROR "minority" 192.0.2.2')
    }
    expect(misplacement(room)).toBeUndefined()
  })

  test.each([
    ['keeps what one of them had handed over', 0, 'NOERROR 192.0.2.7'],
    ['denies nothing if neither had', 1, 'SERVFAIL'],
  ])('an owner that returns as both others leave %s', async (_, lossRate, answer) => {
    const { room, wait, near, ask } = open(3)
    const owner = near[0]!
    const [second, third] = room.tabs.filter((tab) => tab !== owner) as [SimulatedTab, SimulatedTab]
    await wait(owner.cohort.dns.put({ ...WWW, name: 'earlier.example' }))
    owner.cohort.faults.crash()
    room.time.run(6_000)
    await wait(second.cohort.dns.put(WWW))
    second.cohort.faults.shape({ to: owner.member.id, lossRate })
    third.cohort.faults.shape({ to: owner.member.id, lossRate: 1 })
    owner.cohort.faults.recover()
    for (const leaver of [second, third]) {
      room.time.run(3_000)
      room.leave(leaver)
    }
    room.time.run(3_000)
    expect(await ask(owner)).toBe(answer)
    expect(room.violations()).toEqual([])
  })

  test('an owner that hears nothing is SERVFAIL, and a reset ends what waits', async () => {
    const { room, wait, near, ask } = open(4)
    await wait(near[0]!.cohort.dns.put(WWW))
    near[0]!.cohort.faults.shape({ lossRate: 1 })
    expect(await ask(near[3]!)).toBe('SERVFAIL')
    const waiting = near[3]!.cohort.dns.put(WWW)
    void room.tab(0).member.room.host.resetLab('dns')
    await expect(wait(waiting)).rejects.toThrow(/reset/)
  })
})

describe.each([true, false])('with the safeguard on: %s', (on) => {
  const expectVerdict = (room: SimulatedRoom, check: string) =>
    expect(room.violations().some((text) => text.startsWith(check))).toBe(!on)

  test('three copies outlive the owner', async () => {
    const { room, wait, at, near, ask } = open(5)
    await wait(at(0).configure({ replication: on }))
    await wait(at(0).put(WWW))
    room.kill(near[0]!)
    expect(await ask(near[4]!)).toBe(on ? 'NOERROR 192.0.2.7' : 'NXDOMAIN')
    expectVerdict(room, 'dns-nothing-lost')
  })

  test('a name whose holders are all cut off is not denied, even by a majority', async () => {
    const { room, wait, at, near, ask, split, heal } = open(7)
    await wait(at(0).configure({ carefulDenial: on }))
    await wait(at(0).put(WWW))
    split(near.slice(0, 3))
    expect(await ask(near[6]!)).toBe(on ? 'SERVFAIL' : 'NXDOMAIN')
    expect(await ask(near[0]!, 'unheard-of.example')).toBe(on ? 'SERVFAIL' : 'NXDOMAIN')
    expectVerdict(room, 'dns-nothing-lost')
    heal()
    expect(await ask(near[6]!)).toBe('NOERROR 192.0.2.7')
    expect(await ask(near[0]!, 'unheard-of.example')).toBe('NXDOMAIN')
  })

  test('a tombstone outranks a copy that missed the delete', async () => {
    const { room, wait, at, near, ask, split, heal } = open(5)
    await wait(at(0).configure({ tombstones: on }))
    await wait(at(0).put(WWW))
    split([near[1]!])
    await wait(near[4]!.cohort.dns.delete(WWW))
    heal()
    expect(await ask(near[4]!)).toBe(on ? 'NXDOMAIN' : 'NOERROR 192.0.2.7')
    expectVerdict(room, 'dns-stays-deleted')
  })

  test('the leaf set brings a lookup to the closest tab', async () => {
    const { room, wait, at, ask } = open(6)
    await wait(at(0).configure({ useLeafSet: on }))
    for (let n = 0; n < 20; n++) await ask(room.tab(n % 6), `h${n}.example`)
    expectVerdict(room, 'dns-closest-owner')
  })
})

test('when 12 of 30 die, the room says within a minute that names were lost, and answers again', async () => {
  const { room, wait, at, near, ask } = open(30)
  const names = Array.from({ length: 40 }, (_, index) => `n${index}.example`)
  for (const name of [WWW.name, ...names]) await wait(at(0).put({ ...WWW, name }))
  const dying = near.filter((tab) => tab !== room.tab(0)).slice(0, 12)
  dying.forEach((tab) => room.sleep(tab))
  room.time.run(8_000)
  expect([await ask(room.tab(0)), at(0).lost()]).toEqual(['SERVFAIL', null])
  room.time.run(30_000)
  expect(await ask(room.tab(0))).toBe('NXDOMAIN')
  for (const name of names) expect(await ask(room.tab(0), `other.${name}`)).toBe('NXDOMAIN')
  expect(at(0).lost()?.holders).toContain(dying[0]!.member.id)
  expect(room.violations()).toEqual([
    expect.stringMatching(/Names were lost.*such as www\.example\.org/),
  ])

  dying.forEach((tab) => room.wake(tab))
  room.time.run(10_000)
  expect([await ask(room.tab(0)), at(0).lost()]).toEqual(['NOERROR 192.0.2.7', null])
})

test('a tab that slept through the wait for missing holders does not give them up on waking', async () => {
  const { room, wait, at, split } = open(12)
  await wait(at(0).put(WWW))
  const senior = room.tab(0)
  const ring = room.tabs.toSorted((a, b) => (hashKey(a.member.id) < hashKey(b.member.id) ? -1 : 1))
  const after = ring.indexOf(senior) + 1
  split([...ring, ...ring].slice(after, after + 3))
  room.sleep(senior)
  room.time.run(10_000)
  for (const { cohort, member } of room.awake) if (member.room.host.isHost) cohort.faults.heal()
  room.time.run(40_000)
  room.wake(senior)
  room.time.run(10_000)
  expect(room.violations()).toEqual([])
})

test('a seat that reloads many times with no majority still counts as the holder of its names', async () => {
  const { room, wait, at, ask } = open(2)
  await wait(at(0).put(WWW))
  const [teacher, student] = room.tabs
  room.sleep(teacher)
  let last = student
  for (let reloads = 0; reloads < 12; reloads++) {
    room.time.run(200)
    last = reload(room, last)
  }
  room.kill(teacher)
  room.time.run(60_000)
  expect([await ask(last), await ask(last, 'none.example'), room.violations()]).toEqual([
    `NOERROR ${WWW.data}`,
    'NXDOMAIN',
    [],
  ])
})

test('tabs that died just before a reset are not missed as holders once their seats are back', async () => {
  const { room, wait, at, ask } = open(7)
  const ring = room.tabs
    .slice(1)
    .sort((a, b) => Number(hashKey(a.member.id) - hashKey(b.member.id)))
  const dying = ring.slice(0, 3)
  await wait(at(0).put(WWW))
  dying.forEach((tab) => room.kill(tab))
  void room.tab(0).cohort.host.resetLab('dns')
  void at(0)
    .put(WWW)
    .catch(() => undefined)
  room.time.run(6_000)
  expect(room.tab(0).member.read(dns).lostNames.gaps).toHaveLength(1)
  dying.forEach(({ member }) => room.join(member.roster.self))
  room.time.run(40_000)
  expect([await ask(room.tab(0), 'none.example'), room.violations()]).toEqual(['NXDOMAIN', []])
})

test('a name that only a minority had is reported when its holders die', async () => {
  const { room, wait, at, ask, split } = open(5)
  const minority = room.tabs.slice(3)
  split(minority)
  await wait(at(4).put(WWW))
  expect([await ask(room.tab(0)), room.violations()]).toEqual(['NXDOMAIN', []])
  minority.forEach((tab) => room.kill(tab))
  expect(await ask(room.tab(0))).toBe('NXDOMAIN')
  expect(room.violations()).toEqual([
    expect.stringMatching(/had confirmed a write.*without a majority/),
  ])
})

test('a newcomer that is left the majority before any handover denies nothing', async () => {
  const { room, wait, at, ask, split } = open(2)
  const founders = [...room.tabs]
  await wait(at(0).put(WWW))
  const newcomer = room.join()
  split([newcomer])
  room.time.run(2_000)
  founders.forEach((tab) => room.leave(tab))
  room.time.run(6_000)
  expect(newcomer.member.membership.hasMajority()).toBe(true)
  expect(await ask(newcomer)).toBe('SERVFAIL')
})

/** The only tabs that hold a name leave, before a newcomer has heard from them. */
async function newcomerLeftAlone() {
  const { room, wait, at, ask, split, heal } = open(2)
  const founders = [...room.tabs]
  await wait(at(0).put(WWW))
  const newcomer = room.join()
  split([newcomer])
  founders.forEach((tab) => room.leave(tab))
  room.time.run(6_000)
  heal()
  return { room, ask, founders, newcomer }
}

test('that doubt outlasts a change of view', async () => {
  const { room, ask, newcomer } = await newcomerLeftAlone()
  room.join()
  room.time.run(3_000)
  expect(await ask(newcomer)).toBe('SERVFAIL')
})

test('a seat that was in a view, but saw no handover, cannot say that nothing was written', () => {
  const view = { number: 103, members: ['p5'], primary: true, follows: 3, joined: [], left: [] }
  const send = (_, message) => lostNames.onMessage('p5', message)
  const otherCopies = { areExpected: () => true }
  const node = { id: 'p5', senior: () => 'p5', view, inFirstView: () => false, send, otherCopies }
  const earlier = new LostNames({ ...node, id: 'p3', view: { ...view, number: 3 } })
  earlier.onView({ ...view, number: 3, members: ['p0', 'p1', 'p2', 'p3'], follows: 0 })
  const lostNames = new LostNames(node)
  lostNames.restore(earlier.keptIds, earlier.keptLog)
  lostNames.onView(view)
  lostNames.declareReady()
  expect(lostNames.gaps).toMatchObject([{ view: 3, missing: ['p0', 'p1', 'p2'] }])
})

test('the doubt about missed views ends when a tab that was in them returns', async () => {
  const { room, ask, founders, newcomer } = await newcomerLeftAlone()
  expect(await ask(newcomer, 'none.example')).toBe('SERVFAIL')
  for (const { member } of founders) room.join(member.roster.self)
  room.time.run(40_000)
  expect([await ask(newcomer, 'none.example'), room.violations()]).toEqual(['NXDOMAIN', []])
})

test('the doubt also ends when the tab that returns had the lab closed in those views', async () => {
  const room = new SimulatedRoom({ tabs: 1, watched: true })
  const [founder, newcomer] = [room.tab(0), room.join()]
  const statusOf = async (name: string) =>
    (await room.time.settle(newcomer.cohort.dns.resolve(name, 'A', { cache: false }))).status
  room.leave(founder)
  room.time.run(6_000)
  await room.time.settle(newcomer.cohort.dns.put(WWW))
  expect(await statusOf('none.example')).toBe('SERVFAIL')
  room.join(founder.member.roster.self)
  room.time.run(40_000)
  expect([await statusOf('none.example'), room.violations()]).toEqual(['NXDOMAIN', []])
})

test('after “go on”, the doubt ends when tabs return that have handed over since those views', async () => {
  const { room, wait, at, ask, split, heal } = open(4)
  await wait(at(0).put(WWW))
  const [messenger, newcomer] = [room.tab(3), room.join()]
  split([newcomer])
  split([messenger, newcomer])
  room.kill(messenger)
  room.time.run(6_000)
  room.tab(0).cohort.host.goOn([newcomer.member.id])
  room.time.run(6_000)
  expect([newcomer.member.membership.hasMajority(), await ask(newcomer, 'none.example')]).toEqual([
    true,
    'SERVFAIL',
  ])
  heal()
  expect(await ask(newcomer, 'none.example')).toBe('NXDOMAIN')
  room.time.run(40_000)
  expect(room.violations()).toEqual([])
})

test('a tab that first hears of a reset in a majority view doubts the views since the reset', async () => {
  const { room, wait, at, ask, split } = open(2)
  const [host, other] = [room.tab(0), room.tab(1)]
  await wait(host.member.room.host.resetLab('dns'))
  await wait(at(0).put(WWW))
  const informed = room.join()
  split([informed])
  const late = room.join()
  room.network.cut(host.member.id, late.member.id)
  room.time.run(1_000)
  room.leave(host)
  room.time.run(100)
  room.leave(other)
  room.time.runUntil(() => late.member.membership.hasMajority(), 15_000)
  expect(late.member.room.settings.epochOf('dns')).toBe(0)
  room.time.run(10_000)
  expect(await ask(late)).toBe('SERVFAIL')
})

test('a reset ends the doubt about the views before it', async () => {
  const { room, wait, at, ask, split } = open(2)
  const founders = [...room.tabs]
  await wait(at(0).put(WWW))
  const newcomer = room.join()
  split([newcomer])
  founders.forEach((tab) => room.leave(tab))
  room.time.run(6_000)
  await wait(newcomer.member.room.host.resetLab('dns'))
  expect(await ask(newcomer)).toBe('NXDOMAIN')
  room.time.run(40_000)
  expect(room.violations()).toEqual([])
})

test('a denial is not held against a minority’s later write, however late a host hears of it', () => {
  const note = (type: string, node: string, at: number, data: object): Note => {
    const place = { node, seq: 1, at, view: 1, clock: { [node]: 1 } }
    return { ...place, kind: 'note', lab: 'dns', epoch: 0, type, data: { name: WWW.name, ...data } }
  }
  const write = note('stored', 'p1', 20, {
    stamp: 20,
    exists: true,
    holders: ['p1'],
    majority: false,
  })
  function isAccused(at: number): boolean {
    const answer = note('answered', 'p2', at, {
      stamp: 0,
      exists: false,
      status: 'NXDOMAIN',
      sure: true,
    })
    const witness = new Witness({ nameOf: (id) => id, sharedClock: false })
    witness.see(write)
    witness.setGone('p1', true)
    witness.see(answer)
    return dnsNothingLost.judge(witness.evidence([write, answer])).violation !== undefined
  }
  expect([isAccused(10), isAccused(30)]).toEqual([false, true])
})

test('a reloaded tab whose process starts late still doubts the views that it missed', () => {
  const view = { number: 4, members: ['p5'], primary: false, follows: 2, joined: [], left: [] }
  const node = { id: 'p5', senior: () => 'p5', view, inFirstView: () => false }
  const lostNames = new LostNames(node)
  lostNames.restore(['p2'])
  lostNames.onView(view)
  lostNames.onView((node.view = { ...view, number: 104, primary: true }))
  expect(lostNames.holderLog.pastViews).toContainEqual(
    expect.objectContaining({ view: 104, members: [] }),
  )
})

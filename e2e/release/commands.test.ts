import { beforeAll, describe, expect, test } from 'vitest'
import type { Cohort } from '../../shared'
import { SCENES } from './e754ee1/scenes'
import { NAMES, pinned } from './pins'
import { missing } from './shape'
import { Tour } from './tour'

const RETURNS = pinned('returns.txt').trim().split('\n')

/** A lab sends nothing until it is used, so it mends itself only after a tab that it knew has left. */
const mending: (typeof SCENES)[string] = async (tour, ada, ben) => {
  for (let count = 0; count < 8; count++) tour.room.join()
  await tour.rest()
  ada.dns.routing()
  ada.directory.master()
  await tour.done(ada.snapshot.poll())
  await tour.rest()
  ben.room.leave()
  await tour.rest()
}

describe('programs written against the release', () => {
  const seen = new Set<string>()
  const failures = new Map<string, string>()

  beforeAll(async () => {
    for (const [name, scene] of Object.entries({ ...SCENES, mending })) {
      const tour = new Tour(4)
      await scene(tour, tour.at(0), tour.at(1), tour.at(2), tour.at(3))
        .then(() => tour.finish())
        .catch((error) => failures.set(name, error.stack))
      tour.seen.forEach((line) => seen.add(line))
    }
  }, 300_000)

  test.each([...Object.keys(SCENES), 'mending'])('the %s scene runs', (name) => {
    expect(failures.get(name)).toBeUndefined()
  })

  test.each(NAMES.commands)('%s was called, and returns all that it did', (command) => {
    const lines = RETURNS.filter((line) => line.startsWith(`${command}()`))
    expect(lines).toContainEqual(expect.stringMatching(/ is a?sync$/))
    expect(missing(lines, seen)).toEqual([])
  })

  test('a tab has its id', () => {
    expect(seen).toContain('id: string')
  })

  test.each(Object.entries(NAMES.messages))(
    '%s counts its messages by the same names',
    (name, types) => {
      expect(
        missing(
          types.map((type) => `messages ${name} ${type}`),
          seen,
        ),
      ).toEqual([])
    },
  )
})

test('every check has its id and its lab', () => {
  const checks = new Tour(1).at(0).room.checks()
  expect(Object.fromEntries(checks.map(({ id, lab }) => [id, lab]))).toMatchObject(NAMES.checks)
})

test.each(['room', ...NAMES.labs])('the lab %s can be reset and shown', async (lab) => {
  const tour = new Tour(1)
  const { host } = tour.at(0)
  await expect(tour.done(Promise.all([host.resetLab(lab), host.show(lab)]))).resolves.toBeDefined()
})

test.each(NAMES.labs)('the lesson of %s plays', async (lab) => {
  const tour = new Tour(4)
  expect(await tour.done(tour.at(0).lessons.play(lab, 'anomaly'))).toMatch(/\S/)
})

test.each(Object.entries(NAMES.examples))('the example %s plays with %i tabs', async (id, tabs) => {
  const tour = new Tour(tabs)
  expect(await tour.done(tour.at(0).lessons.example(id))).toMatch(/\S/)
})

type IsOn = (tour: Tour, ada: Cohort, ben: Cohort, cleo: Cohort) => boolean | Promise<boolean>

/** For each key of `host.setSwitch`, how a program can tell that it is on. */
const SWITCHES: Record<string, IsOn> = {
  'group.majority': (_, { lock }) => lock.settings().majority,
  'lock.exclusion': (_, { lock }) => lock.settings().exclusion,
  'lock.recovery': (_, { lock }) => lock.settings().recovery,
  'lock.fencing': (_, { lock }) => lock.settings().fencing,
  'election.automatic': (_, { election }) => election.settings().automatic,
  'election.objections': (_, { election }) => election.settings().objections,
  'election.takeover': (_, { election }) => election.settings().takeover,
  'clocks.slewing': (_, { clock }) => clock.settings().slewing,
  'clocks.rejectOutliers': (_, { clock }) => clock.settings().rejectOutliers,
  'clocks.correctDrift': (_, { clock }) => clock.settings().correctDrift,
  'clocks.pulse': (_, { clock }) => clock.settings().pulse,
  'gps.solveBias': (_, { gps }) => gps.settings().solveBias,
  'coordinates.relative': (_, { coordinates }) => coordinates.settings().relativeErrors,
  'dns.replication': (_, { dns }) => dns.settings().replication,
  'dns.tombstones': (_, { dns }) => dns.settings().tombstones,
  'dns.careful-denial': (_, { dns }) => dns.settings().carefulDenial,
  'pastry.prefer-near': (_, { dns }) => dns.settings().preferNear,
  'pastry.leaf-set': (_, { dns }) => dns.settings().useLeafSet,
  'directory.wait-for-replicas': (_, { directory }) => directory.settings().waitForReplicas,
  'coins.flow': (_, { room }) => room.messageCounts().coins?.coins !== undefined,
  async 'chat.causal'(tour, ada, ben, cleo) {
    ada.faults.shape({ to: cleo.id, delayMs: 800 })
    ada.chat.send('question')
    await tour.until('the question came', () => ben.chat.messages().length)
    ben.chat.send('answer')
    await tour.rest()
    return cleo.chat.messages()[0]!.text === 'question'
  },
  async 'logical.receive-rule'(tour, ada, ben) {
    const { lamport } = ada.logical.send(ben.id)
    await tour.rest()
    return ben.logical.now().lamport > lamport
  },
  async 'account.ordered'(tour, ada, ben) {
    ada.account.deposit(100)
    ben.account.addInterest(1)
    await tour.rest()
    return ada.account.balance() === ben.account.balance()
  },
  async 'account.flushed'(tour, ada, ben, cleo) {
    tour.at(3).account.crashWhileDepositing(100)
    await tour.until('the sender dropped out', () => ada.peers().length === 2)
    await tour.rest()
    return [ada, ben, cleo].every(({ account }) => account.balance() === 1_100)
  },
  async 'snapshot.fifo'(tour, ada, ben) {
    ada.faults.shape({ lossRate: 1 })
    ada.coins.send(ben.id, 30)
    ada.faults.shape({})
    const { total, expected } = await tour.done(ada.snapshot.take())
    return total === expected
  },
  async 'deadlock.channels'(tour, ada, ben) {
    ada.namedLocks.deadlock([ada.id, ben.id])
    await tour.rest()
    ben.faults.shape({ delayMs: 500 })
    ben.namedLocks.release('green')
    return (await tour.done(ada.snapshot.take())).deadlock.length === 0
  },
}

test.each(Object.entries(SWITCHES))('the switch %s has its effect', async (key, isOn) => {
  for (const on of [true, false]) {
    const tour = new Tour(4)
    await tour.done(tour.at(0).host.setSwitch(key, on))
    await tour.rest()
    expect(await isOn(tour, tour.at(0), tour.at(1), tour.at(2))).toBe(on)
  }
})

test('a snapshot file opens whole, and the room rolls back to it', async () => {
  const tour = new Tour(3)
  const { snapshot } = tour.at(0)
  const opened = snapshot.open(pinned('samples/snapshot.json'))
  expect(opened).toMatchObject(JSON.parse(pinned('samples/snapshot-opened.json')))
  await tour.done(snapshot.rollBack(opened))
  await tour.rest()
  expect([0, 1, 2].map((index) => tour.at(index).coins.balance())).toEqual([130, 81, 96])
})

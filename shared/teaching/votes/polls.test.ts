import { expect, test } from 'vitest'
import { cutOff, reload } from '../../simulation/room-steps'
import { SimulatedRoom } from '../../index'
import type { SimulatedTab } from '../../simulation/simulated-room'

function classOf(tabs: number) {
  const room = new SimulatedRoom({ tabs, latencyMs: () => 20 })
  const at = (index: number) => room.tab(index).cohort.poll
  return { room, at, wait: <T>(promise: Promise<T>) => room.time.settle(promise) }
}

test('a vote that is still on its way counts, and a second vote replaces the first', async () => {
  const { at, wait } = classOf(4)
  await wait(at(0).open('chat'))
  expect(at(3).shown()!.question).toContain('What does that tab see?')
  at(1).vote(0)
  at(1).vote(1)
  at(2).vote(1)
  at(3).vote(2)
  expect(await wait(at(0).close())).toEqual([0, 2, 1])
  expect(() => at(1).vote(0)).toThrow('No vote is open')
})

test('the first tally is hidden until the second vote is closed', async () => {
  const { at, wait } = classOf(3)
  await wait(at(0).ask('Tea?', ['Yes', 'No']))
  at(1).vote(0)
  at(2).vote(0)
  await wait(at(0).discuss())
  expect(() => at(1).vote(1)).toThrow('No vote is open')
  await wait(at(0).voteAgain())
  expect(at(1).shown()).toMatchObject({ tallies: [], own: null })
  at(1).vote(1)
  await wait(at(0).close())
  expect(at(2).shown()!.tallies).toEqual([
    [2, 0],
    [0, 1],
  ])
})

test('votes and results outlive the host’s reload, and a student’s reload is no second vote', async () => {
  const { room, at, wait } = classOf(4)
  await wait(at(0).ask('Before?', ['a', 'b']))
  at(1).vote(1)
  await wait(at(0).close())
  await wait(at(0).open('lock'))
  for (const index of [1, 2, 3]) at(index).vote(0)
  for (const tab of [room.tab(0), room.tab(3)]) {
    reload(room, tab)
    await room.time.elapse(5_000)
  }
  at(3).vote(2)
  const { poll } = room.host()!.cohort
  expect(await wait(poll.close())).toEqual([2, 0, 1])
  expect(poll.results().map(({ tallies }) => tallies)).toEqual([[[0, 1]], [[2, 0, 1]]])
})

test('a person with two tabs has one vote, and both ballots show it', async () => {
  const { room, at, wait } = classOf(3)
  await wait(at(0).ask('Tea?', ['Yes', 'No']))
  at(2).vote(0)
  room.join({ ...room.newSeat(), person: room.tab(2).member.roster.self.seat })
  await room.time.elapse(3_000)
  expect(at(3).shown()!.own).toBe(0)
  at(3).vote(1)
  await room.time.elapse(500)
  expect([1, 2, 3].map((index) => at(index).shown()!.own)).toEqual([null, 1, 1])
  expect(await wait(at(0).close())).toEqual([0, 1])
})

test('a stand-in counts the vote of a student who left before the teacher did', async () => {
  const { room, at, wait } = classOf(4)
  await wait(at(0).ask('Tea?', ['Yes', 'No']))
  at(3).vote(1)
  await room.time.elapse(500)
  expect(at(1).shown()!.answered).toBe(0)
  room.leave(room.tab(3))
  room.kill(room.tab(0))
  await room.time.elapse(10_000)
  expect(await wait(at(0).close())).toEqual([0, 1])
})

test.each([
  ['was there before', 'locks', 'online'],
  ['was locked before', 'locks', 'online'],
  ['came meanwhile', 'is discarded', 'online'],
  ['was locked before', 'is discarded', 'offline'],
  ['came meanwhile', 'locks', 'offline'],
])(
  'a stand-in that %s, %s and returns much later gives its votes to a teacher who slept %s',
  async (came, goes, network) => {
    const { room, at, wait } = classOf(2)
    const [teacher, sleeper] = [room.tab(0), room.tab(1)]
    const early = came === 'came meanwhile' ? undefined : room.join()
    const voter = room.join()
    await room.time.elapse(3_000)
    await wait(at(0).ask('Tea?', ['Yes', 'No']))
    room.lock(sleeper)
    if (came === 'was locked before') room.lock(early!)
    await room.time.elapse(20_000)
    room.sleep(teacher)
    if (early) room.wake(early)
    const standIn = early ?? room.join()
    if (network === 'offline') cutOff(room, [teacher])
    await room.time.elapse(15_000)
    voter.cohort.poll.vote(1)
    await room.time.elapse(500)
    room.leave(voter)
    await room.time.elapse(5_000)
    expect(standIn.cohort.poll.shown()!.answered).toBe(1)
    if (goes === 'locks') room.lock(standIn)
    else room.kill(standIn)
    await room.time.elapse(1_000)
    room.network.mend()
    for (const tab of [teacher, sleeper]) room.wake(tab)
    await room.time.elapse(10_000)
    teacher.cohort.host.goOn()
    await room.time.elapse(60_000)
    if (goes === 'locks') room.wake(standIn)
    else room.join(standIn.member.roster.self)
    await room.time.elapse(5_000)
    expect(await wait(teacher.cohort.poll.close())).toEqual([0, 1])
  },
)

/** The teacher returns to a stand-in that has counted the vote of a student who has left. */
async function afterStandIn() {
  const { room, at, wait } = classOf(4)
  await wait(at(0).ask('Tea?', ['Yes', 'No']))
  const [away, standIn, student, voter] = [room.tab(0), room.tab(1), room.tab(2), room.tab(3)]
  voter.cohort.poll.vote(1)
  await room.time.elapse(500)
  for (const tab of [voter, away]) room.leave(tab)
  await room.time.elapse(10_000)
  expect(standIn.cohort.poll.shown()!.answered).toBe(1)
  const teacher = room.join(away.member.roster.self)
  await room.time.elapse(5_000)
  return { room, wait, teacher, standIn, student }
}

/** The people whose answers a browser has stored. Looking ends its tab. */
function storedVoters({ browser }: SimulatedTab): string[] {
  const copy = browser.openFor('reader').found.find(({ name }) => name === 'room.answers')
  return ((copy?.state ?? []) as [string][]).map(([person]) => person).sort()
}

test('the browser of a former stand-in hands on the votes that it counted', async () => {
  const { room, wait, standIn } = await afterStandIn()
  standIn.cohort.poll.vote(0)
  await room.time.elapse(2_000)
  for (const tab of room.tabs) room.kill(tab)
  await room.time.elapse(10_000)
  room.join(standIn.member.roster.self)
  await room.time.elapse(10_000)
  expect(await wait(room.host()!.cohort.poll.close())).toEqual([1, 1])
})

test.each(['close', 'dismiss'] as const)(
  'no browser stores others’ votes after %s',
  async (end) => {
    const { wait, teacher, standIn } = await afterStandIn()
    await wait(teacher.cohort.poll[end]())
    expect([teacher, standIn].map(storedVoters)).toEqual([[], []])
  },
)

test('the next in line stores only its own vote, even if it counted an earlier question', async () => {
  const { room, wait, teacher, standIn, student } = await afterStandIn()
  await wait(teacher.cohort.poll.ask('Milk?', ['Yes', 'No']))
  for (const { cohort } of [student, standIn]) cohort.poll.vote(0)
  await room.time.elapse(2_000)
  expect([teacher, standIn, student].map(storedVoters)).toEqual([['s1', 's2'], ['s1'], ['s2']])
})

test('a new question keeps the votes of one that was still open', async () => {
  const { room, at, wait } = classOf(2)
  await wait(at(0).ask('First?', ['a', 'b']))
  at(1).vote(1)
  await room.time.elapse(100)
  await wait(at(0).ask('Second?', ['a', 'b']))
  expect(at(0).results()).toMatchObject([{ question: 'First?', tallies: [[0, 1]] }])
  expect(at(0).shown()!.answered).toBe(0)
})

test('in the CSV, text stays text', async () => {
  const { at, wait } = classOf(2)
  await wait(at(0).ask('=1+1, "really"?\nÉ', ['-2', '@SUM(A1)', '+cmd', 'a=b']))
  at(1).vote(3)
  await wait(at(0).close())
  const question = '"\'=1+1, ""really""?\nÉ"'
  expect(at(0).exportCsv().split('\r\n')).toEqual([
    '\ufeff"Number","Lab","Question","Answer","First vote","Second vote"',
    `1,,${question},"'-2",0,`,
    `1,,${question},"'@SUM(A1)",0,`,
    `1,,${question},"'+cmd",0,`,
    `1,,${question},"a=b",1,`,
    '',
  ])
})

test('bad input is refused with its cause, and changes nothing', async () => {
  const { at, wait } = classOf(2)
  await expect(at(0).close()).rejects.toThrow('No vote is open')
  await wait(at(0).open('chat'))
  await expect(at(1).open('chat')).rejects.toThrow('Only the host')
  await expect(at(1).close()).rejects.toThrow('Only the host')
  await expect(at(0).open('cooking')).rejects.toThrow('no lesson for "cooking"')
  await expect(at(0).ask(' ', ['a', 'b'])).rejects.toThrow('The question is empty')
  await expect(at(0).ask('Why?', ['a'])).rejects.toThrow('2 to 6 answers')
  for (const answer of [3, -1, 0.5, '1', NaN]) {
    expect(() => at(1).vote(answer as number)).toThrow('whole number from 0 to 2')
  }
  expect(await wait(at(0).close())).toEqual([0, 0, 0])
})

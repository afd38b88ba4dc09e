import { describe, expect, test } from 'vitest'
import { SimulatedRoom } from '../../index'
import { MISTAKES as CHAT } from '../../labs/chat/by-hand'
import { MISTAKES as DNS } from '../../labs/dns/pastry/by-hand'
import { MISTAKES as BULLY } from '../../labs/election/by-hand'
import { MISTAKES as LOCK } from '../../labs/lock/by-hand'
import { MISTAKES as RAFT } from '../../labs/raft/by-hand'
import type { Decision } from '../../runtime/decision'
import { failingChecks } from '../../simulation/room-steps'
import { findingsIn } from './findings'

/** The mistake that a student makes, if any. */
type Errs = (decision: Decision, tab: string) => string | false | undefined

async function classOf(tabs = 6, seed = 1, through = true) {
  const room = new SimulatedRoom({ tabs, seed, watched: true })
  room.time.run(3_000)
  const { cohort, member } = room.tab(0)
  await room.time.settle(cohort.byHand.letMistakesThrough(through))
  async function play(name: string, errs: Errs = () => false, variant?: number) {
    const [lab, lesson = 'by-hand'] = name.split('/')
    await room.time.settle(cohort.lessons.stop())
    await room.time.settle(cohort.lessons.present(lab, lesson, variant))
    const [asked, sentences] = [[] as string[], new Set<string>()]
    for (
      let shown;
      (shown = cohort.lessons.shown())?.awaits !== 'end';
      await room.time.elapse(200)
    ) {
      if (!shown) throw new Error('The lesson ended early.')
      sentences.add(shown.beat.sentence)
      if (['teacher', 'turn'].includes(shown.awaits)) await room.time.settle(cohort.lessons.next())
      for (const student of room.tabs) {
        const { offered } = student.member.pacing
        if (!offered) continue
        const { choices, right, facts } = offered.decision
        const wanted = errs(offered.decision, student.member.id)
        const wrong = choices.findLastIndex(({ mistake }, at) => at !== right && mistake === wanted)
        asked.push(JSON.stringify(facts))
        student.cohort.byHand.decide(offered.id, wrong < 0 ? right : wrong)
      }
    }
    const findings = findingsIn(room.tab(1).member, lab)
    return {
      asked: asked.sort(),
      end: [...sentences].at(-1)!,
      findings,
      failing: failingChecks(cohort),
    }
  }
  return { room, cohort, member, play }
}

const fact = ({ facts }: Decision, name: string) => facts.find(([row]) => row === name)?.[1]
const LABS = ['lock', 'chat', 'election', 'dns', 'raft', 'raft/entries-by-hand']

test.each(LABS)('%s has new numbers each time, and the same for the same seed', async (lab) => {
  const [one, again] = [await classOf(), await classOf()]
  const first = await one.play(lab)
  expect(first).toMatchObject({ findings: [], failing: [] })
  expect((await again.play(lab)).asked).toEqual(first.asked)
  expect((await one.play(lab)).asked).not.toEqual(first.asked)
})

test('in the chat, every student’s columns are in the order of the wall’s vectors', async () => {
  const columns = new Set<string>()
  await (await classOf()).play('chat', ({ facts }) => void columns.add(String(facts[0])))
  expect([...columns]).toEqual(['Author,P1,P2'])
})

describe('one mistake among the stamps 5, 8 and 12', () => {
  test.each([
    [
      '8',
      '5',
      LOCK.deferredEarlier,
      'stuck',
      /5 and 8 each wait.*deadlock/,
      /5, 8 and 12 can never/,
    ],
    ['12', '8', LOCK.deferredEarlier, 'stuck', /8 and 12 each wait/, /8 and 12 can never enter/],
    ['none', '12', LOCK.deferredWhileIdle, 'stuck', /request 12 waits for ever/, /, 12 can never/],
    ['5', '8', LOCK.repliedToLater, 'wrong', /5 and 8 held the lock at once/, /5 and 8 held/],
    ['8', '12', LOCK.repliedToLater, 'wrong', /8 and 12 held the lock at once/, /8 and 12 held/],
    ['5', '12', LOCK.repliedToLater, 'none', /12 also needed another/, /in the order 5, 8, 12/],
  ])('%s is wrong about %s', async (own, its, mistake, harm, cameOfIt, ending) => {
    const { play } = await classOf(5)
    const errs: Errs = (one) =>
      fact(one, 'Your stamp') === own && fact(one, 'Its stamp') === its && mistake
    const { findings, end, failing } = await play('lock', errs, 0)
    expect(findings).toMatchObject([{ mistake, harm, cameOfIt: expect.stringMatching(cameOfIt) }])
    expect(end).toMatch(ending)
    expect(failing.includes('mutual-exclusion')).toBe(harm === 'wrong')
  })
})

test('two mistakes at the lock can cancel out', async () => {
  const errs: Errs = (one) =>
    ({ '5 8': LOCK.repliedToLater, '8 5': LOCK.deferredEarlier })[
      `${fact(one, 'Your stamp')} ${fact(one, 'Its stamp')}`
    ]
  const { findings, end, failing } = await (await classOf(5)).play('lock', errs, 0)
  expect([findings.map(({ harm }) => harm), failing]).toEqual([['none', 'none'], []])
  expect(end).toContain('in the order 8, 5, 12')
})

// With the fixed numbers p1, p2 and p3 weigh 2, 3 and 4. In the chat p3 has a slow link, and p4 not.
test.each([
  ['chat', 'p3', CHAT.early, 'wrong', /reply before the question/],
  ['chat', 'p2', CHAT.held, 'none', /only late/],
  ['election', 'p3', BULLY.silent, 'wrong', /weight 3,? announced a win/],
  ['election', 'p2', BULLY.silent, 'none', /Another node’s OK/],
  ['election', 'p3', BULLY.noElection, 'stuck', /nobody announced a win/],
  ['election', 'p2', BULLY.noElection, 'none', /not the heaviest/],
  ['election', 'p3', BULLY.secondElection, 'none', /5 more ELECTION/],
  ['election', 'p4', BULLY.okToHeavier, 'stuck', /heaviest node of all stand down/],
  ['dns', 'p3', DNS.answered, 'wrong', /never asked/],
  ['dns', 'p3', DNS.notTheLeaf, 'none', /reached the key’s owner/],
])('%s: %s “%s” is %s', async (lab, who, mistake, harm, cameOfIt) => {
  const { play } = await classOf()
  const { findings } = await play(lab, (_, tab) => tab === who && mistake, 0)
  expect(findings[0]).toMatchObject({ mistake, harm, cameOfIt: expect.stringMatching(cameOfIt) })
  expect(new Set(findings.flatMap(({ by }) => by))).toEqual(new Set([who]))
})

describe('in Raft', () => {
  const ENTRIES = 'raft/entries-by-hand'

  test('a vote from an earlier term is not shown as given', async () => {
    const { play } = await classOf()
    const votes = new Set<string | undefined>()
    await play('raft', (decision) => {
      const term = fact(decision, 'Its term')
      if (fact(decision, 'Your term') !== term)
        votes.add(fact(decision, `Your vote in term ${term}`))
      return false
    })
    expect([...votes]).toEqual(['not given'])
  })

  test.each([
    ['raft', [RAFT.votedForEarlierTerm], 'wrong', /elect A, which lacks/, ['committed-kept']],
    [
      'raft',
      [RAFT.votedForEarlierTerm, RAFT.votedTwice],
      'wrong',
      /two leaders/,
      ['one-leader-a-term', 'committed-kept'],
    ],
    ['raft', [RAFT.refusedVote], 'stuck', /nobody won/, []],
    [ENTRIES, [RAFT.obeyedOldLeader], 'wrong', /no majority changed this log/, ['committed-kept']],
    [
      ENTRIES,
      [RAFT.acceptedAfterOther],
      'wrong',
      /never repaired/,
      ['logs-match', 'committed-kept'],
    ],
    [ENTRIES, [RAFT.keptConflict], 'wrong', /counted it as a copy/, ['logs-match']],
    [ENTRIES, [RAFT.refusedEntries], 'none', /only took longer/, []],
  ])('%s: %j by everyone is %s', async (lesson, mistakes, harm, cameOfIt, checks) => {
    const { play } = await classOf(7)
    const errs: Errs = ({ choices, right }) =>
      choices.find(({ mistake }, at) => at !== right && mistakes.includes(mistake))?.mistake
    const { findings, failing } = await play(lesson, errs, 0)
    expect(findings[0]).toMatchObject({ harm, cameOfIt: expect.stringMatching(cameOfIt) })
    expect(failing).toEqual(checks)
  })

  test('one wrong vote alone elects nobody, and the wall says why', async () => {
    const { play } = await classOf(11)
    const { findings, failing } = await play(
      'raft',
      (_, tab) => tab === 'p8' && RAFT.votedForEarlierTerm,
      0,
    )
    expect(findings).toMatchObject([
      { harm: 'none', cameOfIt: 'A had too few votes even with this one.' },
    ])
    expect(failing).toEqual([])
  })

  test('every student decides, however many, and five are the servers afterwards', async () => {
    const { room, cohort, play } = await classOf(10)
    const { asked, end } = await play('raft')
    // Nine students answer two requests, but neither candidate answers its own.
    expect(asked).toHaveLength(9 * 2 - 2)
    expect(end).toMatch(/^B leads term/)
    await room.time.settle(cohort.lessons.next())
    await room.time.elapse(1_000)
    expect(cohort.raft.servers()).toHaveLength(5)
    await room.time.settle(cohort.raft.put('x', 'one'))
  })
})

test.each(LABS)(
  'in %s, whatever is chosen, each mistake is followed up and nobody is named',
  async (lab) => {
    const { room, play } = await classOf(7)
    for (let run = 0; run < 3; run++) {
      const errs: Errs = ({ choices }) => room.time.chance.pick(choices).mistake
      const { findings, end, failing } = await play(lab, errs)
      const [, right, all] = /in (\d+) of (\d+) decisions/.exec(end)!
      expect(findings.flatMap(({ by }) => by)).toHaveLength(Number(all) - Number(right))
      expect(JSON.stringify([findings, end])).not.toMatch(/P\d|undefined/)
      // A red check is never without a mistake that is said to have done harm.
      if (failing.some((check) => check !== 'election-taken-over'))
        expect(findings[0].harm).not.toBe('none')
    }
  },
)

test('the teacher counts the commonest mistakes, even corrected, and has them back after a reload', async () => {
  const { room, member, play } = await classOf(7, 1, false)
  const errs: Errs = (one, tab) =>
    fact(one, 'Your stamp') === 'none'
      ? LOCK.deferredWhileIdle
      : tab === 'p2' && LOCK.repliedToLater
  const { findings } = await play('lock', errs, 0)
  expect(findings.map(({ harm }) => harm)).toEqual(['corrected', 'corrected'])
  const commonest = [
    { mistake: LOCK.deferredWhileIdle, students: 3 },
    { mistake: LOCK.repliedToLater, students: 1 },
  ]
  expect(room.tab(0).cohort.byHand.commonestMistakes()).toEqual(commonest)
  room.leave(room.tab(0))
  const back = room.join(member.roster.self)
  await room.time.elapse(10_000)
  expect(back.cohort.byHand.commonestMistakes()).toEqual(commonest)
  await room.time.settle(back.cohort.lessons.present('chat', 'by-hand'))
  expect(back.cohort.byHand.commonestMistakes()).toEqual([])
})

import type { Random } from '../../helpers/random'
import type { PeerId } from '../../protocol/basics'
import { byHandOutcome, chanceOf, table, type ClassMistake } from '../../teaching/lessons/by-hand'
import type { Consequence } from '../../teaching/lessons/findings'
import type { Actor, Picture, Script, Sent, Stage } from '../../teaching/lessons/lesson'
import { byHandLesson } from '../../teaching/lessons/one-act'
import { MISTAKES } from './by-hand'
import type { ElectionCommands } from './commands'

type Commands = { election: ElectionCommands }
type Weights = Map<PeerId, number>

/** Twice as long as a tab waits for an OK. */
const SILENCE_MS = 1_000
const MOST_HEAVIER = 3
const HEAVIEST = 99

/** What the messages show of an election. */
interface Run {
  weights: Weights
  heaviest: PeerId
  winners: PeerId[]
  messages: Sent[]
}

/** The first tab will challenge, and the `heavier` tabs after it outweigh it. The rest are lighter. */
function dealWeights(
  tabs: Actor<Commands>[],
  chance?: Random,
): { weights: Weights; heavier: number } {
  if (!chance)
    return { weights: new Map(tabs.map(({ id }, at) => [id, at < 3 ? at + 2 : 1])), heavier: 2 }
  const heavier = chance.integer(2, Math.max(2, Math.min(MOST_HEAVIER, tabs.length - 3)))
  const drawn = chance.distinct(tabs.length, 1, HEAVIEST)
  const own = drawn.toSorted((a, b) => b - a)[heavier] ?? 0
  const dealt = [own, ...drawn.filter((one) => one > own), ...drawn.filter((one) => one < own)]
  return { weights: new Map(tabs.map(({ id }, at) => [id, dealt[at] ?? 0])), heavier }
}

function winnersOf({ winners, weights }: Run): string {
  const who = winners.map((id) => weights.get(id)).join(' and ')
  return who ? `weight ${who} announced a win` : 'nobody announced a win'
}

function follow(run: Run, { by, subject, mistake }: ClassMistake): Consequence {
  const { weights, heaviest, winners, messages } = run
  const challenger = `the challenger, of weight ${weights.get(subject)},`
  const harmless = (cameOfIt: string): Consequence => ({ harm: 'none', cameOfIt })
  const heaviestLost = (how: string): Consequence => ({
    harm: winners.length > 0 ? 'wrong' : 'stuck',
    cameOfIt: `${how} So ${winnersOf(run)}.`,
  })
  const stood = messages.some(({ type, from }) => type === 'election' && from === by)

  if (mistake === MISTAKES.secondElection)
    return harmless(
      `It cost ${weights.size - 1} more ELECTION messages. This node was already standing.`,
    )
  if (mistake === MISTAKES.okToHeavier) {
    if (subject !== heaviest)
      return harmless(
        `This OK stopped ${challenger} but that node is not the heaviest, and had to stop anyway.`,
      )
    return winners.includes(heaviest)
      ? harmless('The heaviest node stood down, but won when the election was held again.')
      : heaviestLost('This OK made the heaviest node of all stand down.')
  }
  if (mistake === MISTAKES.silent && winners.includes(subject))
    return {
      harm: 'wrong',
      cameOfIt: `Meeting silence, ${challenger} announced a win, though this node is heavier.`,
    }
  if (by === heaviest && !stood)
    return heaviestLost('This node is the heaviest of all, and never held an election.')
  if (mistake === MISTAKES.silent)
    return harmless(`Another node’s OK stopped ${challenger} so it did not win.`)
  return harmless(
    stood
      ? 'Another challenge made this node hold its election after all.'
      : 'This node is not the heaviest, so it was not the one that had to win.',
  )
}

const DOING = {
  idle: 'nothing',
  challenging: 'awaits an OK',
  outranked: 'stood down',
  stalled: 'hears of no winner',
  circulating: '',
}

/** `cast` is the challenger and the tabs that are heavier. */
function picture(
  stage: Stage<Commands>,
  cast: Actor<Commands>[],
  weights: Weights,
): Picture<Commands> {
  const weightOf = ({ id }: Actor<Commands>): number => weights.get(id) ?? 0
  const inOrder = cast.toSorted((a, b) => weightOf(a) - weightOf(b))
  async function rowOf(tab: Actor<Commands>): Promise<(string | number)[]> {
    const [{ phase }, own] = await Promise.all([
      tab.cohort.election.status(),
      stage.sent(({ from }) => from === tab.id),
    ])
    const count = (wanted: string): number => own.filter(({ type }) => type === wanted).length
    return [weightOf(tab), count('coordinator') > 0 ? 'has won' : DOING[phase], count('ok')]
  }
  const columns = ['Weight', 'Doing', 'OKs sent']
  return {
    ring: inOrder.map(({ id }) => id),
    onRing: (tab) => ({ id: String(weightOf(tab)), note: '' }),
    draws: stage.amongCast,
    pictures: async () => [
      table('The heaviest nodes', columns, await Promise.all(inOrder.map(rowOf))),
    ],
  }
}

const play: Script<Commands> = async (stage) => {
  const { host, tabs, cast, hold, watch, beat, turn, offer, deliverAll, sent, wait, until } = stage
  const { weights, heavier } = dealWeights(tabs, chanceOf(stage))
  const roles = cast('the challenger', ...Array<string>(heavier).fill('a heavier tab'))
  const [challenger] = roles
  const isChallenge = ({ type }: Sent): boolean => type === 'election'
  for (const { cohort } of tabs) await until('a coordinator', () => cohort.election.coordinator())
  await Promise.all(tabs.map(({ id, cohort }) => cohort.election.setWeight(weights.get(id) ?? 0)))
  for (const { cohort } of tabs)
    await until('the weights', async () => {
      const heard = await cohort.election.weights()
      return tabs.every(({ id }) => heard[id] === weights.get(id))
    })
  // An objection would put right a mistake that the teacher has let through.
  await host.cohort.election.configure({ objections: false })
  stage.afterwards(() => host.cohort.election.configure({ objections: true }))
  await hold('election', 'ok', 'coordinator')
  await watch(picture(stage, roles, weights))
  await beat('No node knows the others’ weights, so each challenge will appear on every screen.')
  await turn(challenger, 'Start an election')
  await challenger.cohort.election.start('bully-all')
  await beat(`The node of weight ${weights.get(challenger.id)} challenges everyone.`)
  await offer(isChallenge)
  await beat('Each node that took the election over now sends a challenge of its own.', {
    only: (message) => isChallenge(message) && message.from !== challenger.id,
    afresh: true,
  })
  await offer(isChallenge)
  await deliverAll()
  await wait(SILENCE_MS)
  await deliverAll()
  const messages = await sent()
  const winners = [
    ...new Set(messages.flatMap(({ type, from }) => (type === 'coordinator' ? from : []))),
  ]
  const [heaviest] = [...weights].reduce((a, b) => (b[1] > a[1] ? b : a))
  const run = { weights, heaviest, winners, messages }
  const outcome = await byHandOutcome(stage, `In the end ${winnersOf(run)}`, (mistake) =>
    follow(run, mistake),
  )
  return stage.ending(outcome, { messages: false })
}

export const byHand = byHandLesson({
  title: 'Answer or stay silent?',
  problem:
    'You are the algorithm. Each node has a weight, and the heaviest should win. To hold an election, a node challenges the others with ELECTION, and wins if nobody answers. If a lighter node challenges you, answer OK, and hold your own election unless you have done so already.',
  act: 'The bully election by hand',
  why: 'Silence from a heavier tab makes the wrong winner, and an OK with no election makes none.',
  play,
})

// In a class run, some tabs run the textbook file. Right code may still not work beside it.

import { shorten } from '../../../helpers/wording'
import type { PeerId } from '../../../protocol/basics'
import { setupFor, type Exercise } from '../exercises/exercise'
import type { Effect, StartMachine } from '../machine'
import { textbookMachine } from '../textbook-machine'
import { Cluster } from './cluster'
import { effortFor } from './effort'
import type { History } from './histories'
import type { TestResult } from './result'
import { runAtRandom } from './schedules'
import { failuresAfter, shrink, stepsShown } from './shrink'
import { namesOf, storyOf } from './story'
import type { Failed } from './verdict'
import { nameOf, type World } from './world'

const NOTHING = 'does nothing'

export function besideTextbook(
  exercise: Exercise,
  code: StartMachine,
  onProgress: () => void,
): NonNullable<TestResult['beside']> {
  const { schedules, longRuns } = effortFor(exercise).beside
  for (let seed = 1; seed <= schedules + longRuns; seed++) {
    onProgress()
    const size = seed <= schedules / 3 ? 2 : 3
    // Each way of mixing the two comes in turn, as the bits of a number.
    const mix = 1 + (seed % (2 ** size - 2))
    const textbookAt = [0, 1, 2].filter((place) => mix & (1 << place))
    const cluster = new Cluster(exercise, code, size, seed, { textbookAt })
    const [found] = failuresAfter(cluster, runAtRandom(cluster, seed > schedules))
    if (!found) continue
    const shrunk = shrink(found, onProgress)
    const { failed } = shrunk
    const names = namesOf(cluster.members.filter((_, place) => textbookAt.includes(place)))
    const sentences = [
      'It does not work beside the textbook file. That fails nothing, but it may spoil a class run.',
      `With that file at ${names}: ${failed.message.replace(/[^.?!]$/, '$&.')}`,
      firstIgnored(failed) ?? firstDifference(failed) ?? '',
    ]
    const story = storyOf(failed.world, stepsShown(shrunk))
    return { works: false, note: sentences.join(' ').trim(), story }
  }
  return { works: true, note: 'It also works beside the textbook file.' }
}

/** A node's steps, from its start. */
function stepsOf(world: World, id: PeerId): (NonNullable<History['last']> & History)[] {
  const steps = []
  for (let at = world.nodes[id]?.history; at?.last; at = at.last.before)
    steps.push({ ...at, ...at.last })
  return steps.reverse()
}

function firstIgnored({ cluster, world }: Failed): string | undefined {
  const effects = cluster.members.flatMap((id) => stepsOf(world, id)).flatMap((at) => at.effects)
  for (const effect of effects) if (effect.kind === 'log' && effect.ignored) return effect.text
  return undefined
}

/** The same fields in another order are the same message. */
const inOneOrder = (json: string): string =>
  JSON.stringify(JSON.parse(json), (_key, value: unknown) =>
    typeof value === 'object' && value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? 1 : -1)))
      : value,
  )

/** What of a step matters to others, in words that go after "it". */
function deeds(effects: Effect[]): string {
  const all = effects.flatMap((effect) => {
    if (effect.kind === 'output')
      return `calls node.${effect.name}(${effect.args.map(nameOf).join(', ')})`
    if (effect.kind !== 'send') return []
    return effect.to.map((id) => `sends ${shorten(inOneOrder(effect.json), 120)} to ${nameOf(id)}`)
  })
  return all.sort().join(' and ') || NOTHING
}

/** Gives the textbook file the inputs that the code had, and compares what the two do. */
function firstDifference({ cluster, world }: Failed): string | undefined {
  const { exercise, members, cast } = cluster
  const differences = members.flatMap((id, place) => {
    if (cast.textbookAt?.includes(place)) return []
    const textbook = textbookMachine(exercise, setupFor(exercise, id, members, 0))
    const steps = stepsOf(world, id)
    // The textbook file has other timers, so the two cannot be compared past one.
    const timerAt = steps.findIndex(({ input }) => input.kind === 'timer')
    return steps
      .slice(0, timerAt < 0 ? undefined : timerAt)
      .flatMap(({ input, nowMs, effects }) => {
        const [own, theirs] = [deeds(effects), deeds(textbook.step(input, nowMs))]
        const given =
          input.kind === 'message'
            ? shorten(input.json, 90)
            : input.kind === 'call'
              ? `${input.name}()`
              : 'its start'
        return own === theirs ? [] : { id, given, own, theirs }
      })
  })
  // To act or not says more than another stamp does.
  const first =
    differences.find(({ own, theirs }) => [own, theirs].includes(NOTHING)) ?? differences[0]
  return (
    first &&
    `After ${first.given}, the code at ${nameOf(first.id)} ${first.own}, where the textbook file ${first.theirs}.`
  )
}

import { closest, firstDigits, hashKey } from '../../../helpers/key-ring'
import type { PeerId } from '../../../protocol/basics'
import { byHandOutcome, chanceOf, type ClassMistake } from '../../../teaching/lessons/by-hand'
import type { Consequence } from '../../../teaching/lessons/findings'
import type { Picture, Script, Stage } from '../../../teaching/lessons/lesson'
import { byHandLesson } from '../../../teaching/lessons/one-act'
import type { DnsCommands } from '../commands'
import { DIGITS, MISTAKES } from './by-hand'

type Commands = { dns: DnsCommands }

/** A route that students keep sending astray is then left to the textbook file. */
const MOST_HOPS_BY_HAND = 4
const MOST_NAMES = 9_000

const digits = (text: string): string => firstDigits(hashKey(text), DIGITS, 4)

/** `route` is the one that the query really took. */
function follow({ mistake, subject }: ClassMistake, route: PeerId[], ids: PeerId[]): Consequence {
  const [owner = ''] = closest(hashKey(subject), ids, 1, hashKey)
  const answerer = route.at(-1) ?? ''
  if (answerer === owner)
    return {
      harm: 'none',
      cameOfIt: `Later nodes put the query back on its way. It reached the key’s owner, ${digits(owner)}, in ${route.length - 1} hops.`,
    }
  return {
    harm: 'wrong',
    cameOfIt:
      mistake === MISTAKES.answered
        ? `The answer came from ${digits(answerer)}, and the key’s owner, ${digits(owner)}, was never asked.`
        : `The query went astray, and ${digits(answerer)} then answered in place of the key’s owner, ${digits(owner)}.`,
  }
}

const picture = ({ tabs }: Stage<Commands>): Picture<Commands> => ({
  ring: tabs.map(({ id }) => id).sort((a, b) => (hashKey(a) < hashKey(b) ? -1 : 1)),
  state: async ({ id }) => ({ Id: digits(id) }),
  label: ({ type, body }) => (type === 'query' ? `key ${digits(String(body.name))}` : undefined),
})

const play: Script<Commands> = async (stage) => {
  const { host, tabs, hold, watch, beat, offer, deliverAll, sent, afterwards } = stage
  stage.cast('a node', 'a node')
  const { base, leafSetSize } = await host.cohort.dns.settings()
  afterwards(() => host.cohort.dns.configure({ base, leafSetSize }))
  await host.cohort.dns.configure({ base: 4, leafSetSize: 4 })
  await hold('query')
  await watch(picture(stage))
  await beat('A query will appear on every screen, and you say where it goes next.')
  const first = chanceOf(stage)?.integer(1, MOST_NAMES) ?? 1
  const students = tabs.filter((tab) => tab !== host)
  const lookups = students.map(async ({ id }, index) => {
    const name = `name${first + index}.example`
    const { route } = await host.cohort.dns.resolve(name, 'A', { cache: false, via: id })
    return [name, route] as const
  })
  const routed = Promise.all(lookups)
  // It is awaited some beats later, or never if the lesson is called off.
  routed.catch(() => undefined)
  for (let hop = 1; hop <= MOST_HOPS_BY_HAND; hop++) {
    await offer()
    const left = (await sent(({ type, arrivedAt }) => type === 'query' && !arrivedAt)).length
    if (left === 0) break
    await beat(
      `${left} of the ${students.length} queries ${left === 1 ? 'is' : 'are'} on the way to another tab.`,
    )
  }
  await deliverAll()
  const routes = new Map<string, PeerId[]>(await routed)
  const ids = tabs.map(({ id }) => id)
  return byHandOutcome(stage, 'Every query has been answered', (mistake) =>
    follow(mistake, routes.get(mistake.subject) ?? [], ids),
  )
}

export const byHand = byHandLesson({
  title: 'Which hop next?',
  problem:
    'You are the algorithm. A query has a key, and belongs to the node whose id is closest to it. Your leaves are your neighbours on the ring. If the key lies among them, take the closest id, which may be your own. If not, take the id in your table that shares one more digit with the key.',
  act: 'Pastry routing by hand',
  why: 'A wrong hop only makes the route longer. Answering for a key that is not yours gives a wrong answer.',
  play,
})

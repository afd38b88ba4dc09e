import { closest, firstDigits, hashKey } from '../../../helpers/key-ring'
import type { PeerId } from '../../../protocol/basics'
import {
  byHandOutcome,
  chanceOf,
  table,
  type ClassMistake,
} from '../../../teaching/lessons/by-hand'
import type { Consequence } from '../../../teaching/lessons/findings'
import type { Picture, Script, Stage } from '../../../teaching/lessons/lesson'
import { byHandLesson } from '../../../teaching/lessons/one-act'
import type { Grid } from '../../../teaching/problems/picture'
import type { DnsCommands } from '../commands'
import { DIGITS, MISTAKES } from './by-hand'

type Commands = { dns: DnsCommands }

/** A route that students keep sending astray is then left to the textbook file. */
const MOST_HOPS_BY_HAND = 4
const MOST_DRAWN = 5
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

/** The first queries, each with the last hop that it has taken or is taking. */
function picture({ tabs, sent }: Stage<Commands>, names: string[]): Picture<Commands> {
  const listed = names.slice(0, MOST_DRAWN)
  async function queries(): Promise<Grid[]> {
    const all = await sent(({ type }) => type === 'query')
    const rows = listed.map((name) => {
      const hops = all.filter(({ body }) => body.name === name)
      const last = hops.at(-1)
      if (!last) return [digits(name), 'not asked yet', 0]
      return [
        digits(name),
        `${last.arrivedAt ? 'ended at' : 'going to'} ${digits(last.to)}`,
        hops.length - 1,
      ]
    })
    return [
      table(`${listed.length} of the ${names.length} queries`, ['Key', 'Where', 'Hops'], rows),
    ]
  }
  return {
    ring: tabs.map(({ id }) => id).sort((a, b) => (hashKey(a) < hashKey(b) ? -1 : 1)),
    onRing: ({ id }) => ({ id: digits(id) }),
    draws: ({ type, body }) => type === 'query' && listed.includes(String(body.name)),
    label: () => '',
    pictures: queries,
  }
}

const play: Script<Commands> = async (stage) => {
  const { host, tabs, hold, watch, beat, offer, deliverAll, sent, afterwards } = stage
  const { base, leafSetSize } = await host.cohort.dns.settings()
  afterwards(() => host.cohort.dns.configure({ base, leafSetSize }))
  await host.cohort.dns.configure({ base: 4, leafSetSize: 4 })
  await hold('query')
  const first = chanceOf(stage)?.integer(1, MOST_NAMES) ?? 1
  const students = tabs.filter((tab) => tab !== host)
  const nameFor = (index: number): string => `name${first + index}.example`
  await watch(
    picture(
      stage,
      students.map((_, index) => nameFor(index)),
    ),
  )
  await beat('A query will appear on every screen, and you say where it goes next.')
  const lookups = students.map(async ({ id }, index) => {
    const name = nameFor(index)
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
    await beat('The queries that have not ended are on their way to the nodes that you chose.', {
      afresh: true,
      working: [`${left} of the ${students.length} queries on the way`],
    })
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
    'You are the algorithm. A query has a key, and belongs to the node whose id is closest to it. Your leaves are your neighbours on the ring. If the key lies between the outermost two, take the closest id, which may be your own. If not, take the id in your table that shares one more first digit with the key, or else the closest that shares as many as yours.',
  act: 'Pastry routing by hand',
  why: 'A wrong hop only makes the route longer. Answering for a key that is not yours gives a wrong answer.',
  play,
})

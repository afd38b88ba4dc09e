import { firstDigits, hashKey, sharedDigits } from '../../../helpers/key-ring'
import type { Lesson, Picture, Script, Stage } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import type { DnsCommands } from '../commands'
import { digitsOf } from '../explain'
import type { Hop } from '../textbook/pastry-routing'
import { byHand } from './by-hand-lesson'

type Commands = { dns: DnsCommands }

const NAMES_TRIED = 24
const UNCACHED = { cache: false }

const digits = (text: string): string => digitsOf(text, 4)

export const ringOf = ({ tabs }: Stage<Commands>): string[] =>
  tabs.map(({ id }) => id).sort((a, b) => (hashKey(a) < hashKey(b) ? -1 : 1))

const knowledge = (stage: Stage<Commands>, name?: string): Picture<Commands> => ({
  ring: ringOf(stage),
  state: async ({ id, cohort }) => ({
    Id: digits(id),
    ...(name && { 'Digits shared': sharedDigits(hashKey(id), hashKey(name), 4) }),
    Leaves: (await cohort.dns.routing()).leaves.map(digits).sort().join(' '),
  }),
  label: ({ type, body }) =>
    type === 'query' && body.name ? `key ${digits(String(body.name))}` : undefined,
})

async function useBase4({ host, afterwards }: Stage<Commands>): Promise<void> {
  const { base, leafSetSize } = await host.cohort.dns.settings()
  afterwards(() => host.cohort.dns.configure({ base, leafSetSize }))
  await host.cohort.dns.configure({ base: 4, leafSetSize: 4 })
}

function hopSentence({ actor }: Stage<Commands>, hop: Hop, name: string): string {
  const [from, to] = [actor(hop.from).name, `${actor(hop.to).name} (${digits(hop.to)})`]
  const prefix = firstDigits(hashKey(name), hop.row + 1, 4)
  return {
    table: `${from} looks in its table for an id that starts ${prefix}, and sends the query to ${to}.`,
    closer: `${from} knows no id that starts ${prefix}, so it sends the query closer to the key, to ${to}.`,
    leaf: `The key is near enough for ${from} to use its leaves, and the closest of them is ${to}.`,
  }[hop.rule]
}

const lookUp: Script<Commands> = async (stage) => {
  const { cast, castAs, hold, watch, beat, turn, deliver } = stage
  const [asker] = cast('the asker')
  const { dns } = asker.cohort
  await useBase4(stage)
  // The name with the longest route shows the most.
  const names = Array.from({ length: NAMES_TRIED }, (_, index) => `host${index + 1}.example`)
  const routes = await Promise.all(names.map((name) => dns.resolve(name, 'A', UNCACHED)))
  const lengths = routes.map(({ route }) => route.length)
  const name = names[lengths.indexOf(Math.max(...lengths))] ?? ''
  await dns.put({ name, type: 'A', data: '192.0.2.7' })
  const hops = (await dns.resolve(name, 'A', UNCACHED)).steps.flatMap((step) => step.hops)
  hops.forEach(({ to }, index) =>
    castAs(index === hops.length - 1 ? 'the owner' : `hop ${index + 1}`, to),
  )
  await hold('query', 'answer')
  await watch(knowledge(stage, name))
  await beat(
    `The name ${name} hashes to the key ${digits(name)}, and belongs to the tab with the closest id.`,
  )
  await turn(asker, `Look up ${name}`)
  const resolving = dns.resolve(name, 'A', UNCACHED)
  for (const hop of hops) {
    const [query] = await deliver(({ type }) => type === 'query')
    if (query?.to !== hop.to) throw new Error('A routing table changed in mid-lesson.')
    await beat(hopSentence(stage, hop, name))
  }
  await deliver()
  const { records, status, route } = await resolving
  const owner = stage.actor(route.at(-1)).name
  return `${owner} knows no closer id, so it owns the name, and answers ${records[0]?.data ?? status}.`
}

export const pastryLessons: Lesson<Commands>[] = [
  walkThroughLesson({
    id: 'pastry',
    title: 'How Pastry routes',
    tabs: 3,
    problem:
      'Each tab knows only a few others: its leaves, which are its neighbours on the ring, and a small table. Yet any tab must find the owner of any key.',
    question: {
      text: 'There are tabs with the ids 2333 and 3033, in base 4. Which owns the key 3000?',
      answers: {
        '3033, because it shares more digits with the key':
          'Shared digits only guide the route. The owner is the closest as a number.',
        '3033, because it is the next id after the key':
          'That is Chord’s rule. Pastry looks both ways round the ring.',
        '2333, because it is only 1 away': null,
      },
    },
    act: 'Pastry routing',
    why: 'Each table hop gets one more digit right, and the leaves finish the route. With N tabs that takes about log N hops.',
    play: lookUp,
  }),
  byHand,
]

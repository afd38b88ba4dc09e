import {
  closest,
  firstDigits,
  hashKey,
  keyFromHex,
  sharedDigits,
  stepsBetween,
} from '../../helpers/key-ring'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Script, Teaching } from '../../teaching/lessons/lesson'
import type { DnsCommands } from './commands'
import { byHand } from './pastry/by-hand-lesson'
import { idRing } from './pastry/ring-picture'
import { pastryWalkThrough } from './pastry/walk-through'

type Commands = { dns: DnsCommands }

const NAMES_TRIED = 200

const lines = linesOf('dns/textbook/dns-on-pastry')

const crashTheOwner =
  (replication: boolean): Script<Commands> =>
  async (stage) => {
    const { host, tabs, cast, castAs, watch, beat, turn, until, sent, ending, check } = stage
    const record = { name: 'exam.example', type: 'A', data: '192.0.2.7' }
    const [ring, key] = [idRing(tabs, 4), hashKey(record.name)]
    await host.cohort.dns.configure({ replication })
    await host.cohort.dns.put(record)
    const [nearest, next] = closest(key, tabs, 2, ({ id }) => hashKey(id))
    const [owner, heir] = [castAs('the owner', nearest?.id), castAs('the next closest', next?.id)]
    const [asker] = cast('the asker')
    const holders = await Promise.all(
      tabs.map(async (tab) => {
        const stored = await tab.cohort.dns.stored()
        return stored.some(({ name }) => name === record.name) ? [tab] : []
      }),
    )
    const writes = holders.flat().map((tab): [string, string] => [ring.idOf(tab), 'has the record'])
    const focus = holders.flat().map(({ id }) => id)
    const named = [owner, heir, asker].map(({ id }) => id)
    await watch({
      ...ring.picture(key, ({ id, name }) => (named.includes(id) ? name : undefined)),
      focus: () => focus,
      label: ({ type }) => (type === 'answer' ? 'ANSWER' : 'QUERY'),
    })
    const distanceOf = (tab: Actor): string => {
      const [id, keyText] = [ring.idOf(tab), ring.digits(key)]
      return `${id} is ${parseInt(id, 4)} in decimal: ${stepsBetween(id, keyText, 4)} from the key’s ${parseInt(keyText, 4)}`
    }
    const quiet = { only: () => false, writes }
    await beat(
      `Ids and keys form a ring, in base 4. ${record.name} has the key ${ring.digits(key)}. ${owner.name}’s id is the closest, so it keeps the record${replication ? '. The next two closest tabs keep copies' : ' alone'}.`,
      {
        ...quiet,
        lit: [ring.idOf(owner)],
        working: [
          ...[owner, heir].map(distanceOf),
          '(base 4 has only the digits 0 to 3: after 0033 comes 0100)',
        ],
        code: lines('return closest(hashKey(name), nearby'),
      },
    )
    await turn(owner, 'Crash your tab')
    await owner.cohort.faults.crash()
    quiet.writes = writes.filter(([id]) => id !== ring.idOf(owner))
    await beat(
      `${owner.name} crashes. Of the living tabs, ${heir.name} is now the closest to the key.`,
      {
        ...quiet,
        lit: [ring.idOf(heir)],
      },
    )
    await turn(asker, `Look up ${record.name}`)
    // A tab that is briefly out of touch answers SERVFAIL, so ask until there is a real answer.
    const { status, records, route } = await until('an answer', async () => {
      const answer = await asker.cohort.dns.resolve(record.name, 'A', { cache: false })
      return answer.status !== 'SERVFAIL' && answer
    })
    await check('dns-nothing-lost', replication ? 'pass' : 'fail')
    focus.push(...route)
    const all = await sent(({ type }) => type === 'query' || type === 'answer')
    const lastTry = [...route, asker.id]
      .slice(1)
      .map((to, hop) => all.findLast((one) => one.from === route[hop] && one.to === to))
    const answer = records[0]?.data ?? `${status}: there is no such name`
    return ending(
      `${asker.name}’s query ends at ${stage.actor(route.at(-1)).name}, who answers ${answer}.`,
      {
        ...quiet,
        only: (message) => lastTry.includes(message),
        working: [`${record.name} → ${records[0]?.data ?? status}`],
        code: lines('if (hop) node.send(hop.to, { ...query', 'else node.answer(query)'),
      },
    )
  }

const closestNotLongest: Script<Commands> = async ({ tab, tabs, beat, wait }) => {
  const { dns } = tab(0).cohort
  await dns.configure({ base: 4, leafSetSize: 4 })
  await beat('We look for a key whose owner does not share the most digits with it.')
  for (let number = 1; number <= NAMES_TRIED; number++) {
    const name = `host${number}.example`
    const key = keyFromHex(await dns.keyOf(name))
    const shared = (id: string): number => sharedDigits(hashKey(id), key, 4)
    const longest = tabs.reduce((a, b) => (shared(b.id) > shared(a.id) ? b : a))
    const owner = (await dns.resolve(name, 'A')).route.at(-1) ?? longest.id
    if (shared(owner) >= shared(longest.id)) continue
    await wait(1_000)
    const [keyDigits, near, alike] = [key, hashKey(owner), hashKey(longest.id)].map((k) =>
      firstDigits(k, 4, 4),
    )
    return `Key ${keyDigits} belongs to ${near}, which is numerically closest, rather than to ${alike}.`
  }
  throw new Error('Every key that was tried belongs to the node with the longest prefix.')
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ dns }) =>
    dns.configure({ replication: true, carefulDenial: true, useLeafSet: true }),
  examples: [
    {
      id: 'closest-id',
      title: 'The closest id, not the longest prefix',
      tabs: 10,
      play: closestNotLongest,
      shows: /Key \d{4} belongs to \d{4}, which is numerically closest/,
    },
  ],
  lessons: [
    {
      id: 'lost-owner',
      title: 'The owner of a name crashes',
      kind: 'experiment',
      tabs: 3,
      crashes: true,
      problem:
        'A name, such as exam.example, has a record that gives its address. One tab keeps that record: the name’s owner. Each name has a number, its key, and each tab has one too, its id. To look a name up, we ask the living tab whose id is closest to the key.',
      question: {
        text: 'Only the owner keeps a record, and it crashes. What does a lookup get?',
        answers: {
          'The record': 'No other tab was ever sent it, and a crashed tab hands nothing over.',
          'It waits for ever': 'The tabs notice the crash, so the lookup ends at a living tab.',
          'That the name does not exist': null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Crashing the only holder',
          why: 'The lookup went round the crash to a new owner, which had never heard of the name.',
          play: crashTheOwner(false),
        },
        {
          id: 'cure',
          title: 'Again, with three copies',
          why: 'The copies are on the next closest tabs, which is just where a lookup ends once the owner is gone.',
          play: crashTheOwner(true),
        },
      ],
    },
    pastryWalkThrough,
    byHand,
  ],
}

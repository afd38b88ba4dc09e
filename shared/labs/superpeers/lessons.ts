import type { Script, Teaching } from '../../teaching/lessons/lesson'
import { sameKey, type Commands } from './same-key'

const SETTLING_MS = 1_000

const threeWanted: Script<Commands> = async ({ tabs, tab, wait }) => {
  await tab(0).cohort.superpeers.configure({ count: 3 })
  await wait(SETTLING_MS)
  const all = await Promise.all(tabs.map(({ cohort }) => cohort.superpeers.status()))
  const keys = all.flatMap(({ prefixes }) => prefixes)
  const chosen = all.filter(({ prefixes }) => prefixes.length > 0)
  return `S = 3 gives k = ${all[0]?.bits} and ${keys.length} reserved keys, which fall to ${chosen.length} of ${tabs.length} tabs.`
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ superpeers }) => superpeers.configure({ leafSet: true }),
  examples: [
    {
      id: 'three-superpeers',
      title: 'Asking for 3 superpeers gives up to 2²',
      tabs: 12,
      play: threeWanted,
      shows: /k = 2 and 4 reserved keys, which fall to [1-4] of 12/,
    },
  ],
  lessons: [
    {
      id: 'same-key',
      title: 'Finding a key’s superpeer',
      kind: 'experiment',
      tabs: 3,
      problem:
        'A large network wants a few tabs, its superpeers, to keep its index of names. Tabs have ids on a ring, and some numbers on that ring are reserved keys. A message for such a key hops to tabs whose ids match ever more of its first digits: for the key 58, from a3 to 51. The tab where it ends is the superpeer.',
      question: {
        text: 'Suppose that a route only matches digits, and stops when no tab matches one more. Do all tabs find the same superpeer for a key?',
        answers: {
          'Yes, always':
            'Several tabs can match equally many digits, and a route stops at whichever it meets first.',
          'No, it depends on who asks': null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Routing by prefix alone',
          why: 'Several tabs can share equally many digits with a key, and each thinks that the route ends with it.',
          play: sameKey(false),
        },
        {
          id: 'cure',
          title: 'Finishing by the leaf set',
          why: 'Only one tab is numerically closest, and its neighbours know it. So all agree, with no vote.',
          play: sameKey(true),
        },
      ],
    },
  ],
}

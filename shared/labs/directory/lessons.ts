import { namesOrCount } from '../../helpers/wording'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Script, Sent, Teaching, Which } from '../../teaching/lessons/lesson'
import type { Grid } from '../../teaching/problems/picture'
import type { DirectoryCommands } from './commands'

type Commands = { directory: DirectoryCommands }

const SLIDE_FILTER = '&(C = NL) (O = Vrije Universiteit) (OU = *) (CN = Main server)'

const EXAM = { base: '', scope: 'sub', filter: '(cn=Exam)' } as const

const lines = linesOf('directory/textbook/single-master')

/** Which copies have the entry. The tabs with no role share a row. */
async function copiesOf(tabs: Actor<Commands>[], named: Actor<Commands>[]): Promise<Grid> {
  const rest = tabs.filter((tab) => !named.includes(tab))
  const rows = [...named.map((tab) => [tab]), rest]
    .filter(({ length }) => length > 0)
    .map(async (some) => {
      const found = await Promise.all(some.map(({ cohort }) => cohort.directory.search(EXAM)))
      const { length: count } = found.filter(({ length }) => length > 0)
      const has = count === 0 ? 'no' : count === some.length ? 'yes' : `${count} of them`
      return [
        {
          text: namesOrCount(
            some.map(({ name }) => name),
            1,
            'others',
          ),
        },
        { text: has },
      ]
    })
  const columns = ['Copy at', 'Has the entry']
  return {
    type: 'grid',
    caption: 'The copies of the directory',
    columns,
    rows: await Promise.all(rows),
  }
}

const crashTheMaster =
  (waitForReplicas: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, castAs, hold, watch, beat, turn, deliver, drop, until, event, check } =
      stage
    const masterFor = async ({ cohort }: Actor<Commands>): Promise<string | null> =>
      (await cohort.directory.mine()) && (await cohort.directory.master())
    await host.cohort.directory.configure({ waitForReplicas })
    const master = castAs('the master', await until('a master', () => masterFor(host)))
    const [reader] = cast('a replica')
    // Once the master has confirmed an update, it has finished starting.
    await master.cohort.directory.modify('o=Cohort', [])
    let living = stage.tabs
    await watch({
      pictures: async () => [
        await copiesOf(
          living,
          [master, reader].filter((tab) => living.includes(tab)),
        ),
      ],
    })
    await hold('apply', 'applied')
    await beat(
      `${master.name} is the master, and confirms an update ${waitForReplicas ? 'only when every replica has it' : 'at once'}.`,
      { only: () => false },
    )
    await turn(master, 'Add an entry')
    const adding = master.cohort.directory.add({
      dn: 'cn=Exam,o=Cohort',
      attributes: { l: 'Room 12' },
    })
    const updates = await until('the update', async () => {
      const sent = await stage.sent(({ type }) => type === 'apply')
      return sent.length > 0 && sent
    })
    const isUpdate: Which = (message) => updates.includes(message)
    await beat(
      `${master.name} adds the entry “Exam” to its own copy, and sends the update to the replicas.`,
      {
        only: isUpdate,
        code: lines('unconfirmed.push(', 'node.broadcast('),
      },
    )
    const receipts: Sent[] = []
    if (waitForReplicas) {
      await deliver()
      receipts.push(...(await deliver()))
    }
    const only: Which = (message) => isUpdate(message) || receipts.includes(message)
    await adding
    await event(master, 'confirms')
    await beat(
      waitForReplicas
        ? 'Every replica applies it, and says so. Only then does the master confirm it.'
        : 'The master confirms it, while the update is still on its way.',
      { only, code: lines('function confirmReady(): void {') },
    )
    await turn(master, 'Crash your tab')
    await drop(isUpdate)
    await hold()
    await master.cohort.faults.crash()
    castAs('the old master', master.id)
    living = living.filter((tab) => tab !== master)
    await beat(
      `${master.name} crashes${waitForReplicas ? '' : ' before the update has got through, and so it is lost'}. The replicas choose a new master.`,
      {
        only,
      },
    )
    const next = await until('a new master', async () => {
      const id = await masterFor(reader)
      return id !== master.id && id
    })
    // Once the new master takes an update, it has finished taking over.
    await reader.cohort.directory.modify('o=Cohort', [])
    await turn(reader, 'Search for the entry')
    const found = await reader.cohort.directory.search(EXAM)
    await event(reader, found.length > 0 ? 'found' : 'nothing', 'search')
    await check('directory-nothing-lost', waitForReplicas ? 'pass' : 'fail')
    return stage.ending(
      `${stage.actor(next).name} is the new master. ${reader.name} searches its copy for the confirmed entry, and finds ${found.length > 0 ? 'it' : 'nothing'}.`,
      { only },
    )
  }

const mainServer: Script<Commands> = async ({ tab }) => {
  const university = { c: 'NL', o: 'Vrije Universiteit' }
  for (const [ou, cn] of [
    ['Comp. Sc.', 'Main server'],
    ['Comp. Sc.', 'Printer'],
    ['Physics', 'Main server'],
  ] as const) {
    const dn = `cn=${cn},ou=${ou},o=${university.o},c=NL`
    await tab(0).cohort.directory.add({ dn, attributes: { ...university, ou, cn } })
  }
  const query = { base: 'c=NL', scope: 'sub', filter: SLIDE_FILTER } as const
  const { entries, inspected, filter } = await tab(1).cohort.directory.explain(query)
  return `${filter} matches ${entries.length} of the ${inspected} entries that ${tab(1).name} inspected.`
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ directory }) => directory.configure({ waitForReplicas: true }),
  examples: [
    {
      id: 'main-server',
      title: 'Every main server at the Vrije Universiteit',
      tabs: 3,
      play: mainServer,
      shows: '(&(C=NL)(O=Vrije Universiteit)(OU=*)(CN=Main server)) matches 2 of the 3',
    },
  ],
  lessons: [
    {
      id: 'lost-update',
      title: 'The master crashes',
      kind: 'experiment',
      tabs: 3,
      crashes: true,
      problem:
        'A directory is a list of entries. Every tab keeps a copy, and answers searches from it. One tab, the master, takes every update and passes it on to the others, the replicas. At some point it confirms the update: it tells the user that it is done.',
      question: {
        text: 'The master confirms an update at once, and then crashes. What does a search find?',
        answers: {
          'The update, since it was confirmed':
            'A confirmation only says what the master did. No other tab need have it yet.',
          'Perhaps no trace of it': null,
          'Nothing: searches need the master':
            'Any replica answers a search. Only updates need the master.',
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Confirming at once',
          why: 'The update had reached no replica, so the new master went on without it.',
          play: crashTheMaster(false),
        },
        {
          id: 'cure',
          title: 'Waiting for the replicas first',
          why: 'The confirmation took longer, but by then every tab that could become master had the update.',
          play: crashTheMaster(true),
        },
      ],
    },
  ],
}

import { sum } from '../../helpers/statistics'
import { typeName } from '../../teaching/lessons/arrows'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Script, Stage, Which } from '../../teaching/lessons/lesson'
import { agreeOn, weigh, type Commands } from './lesson-steps'

type Tab = Actor<Commands>

const LIGHTEST = 'weight 10'
const BULLY = ['election', 'ok', 'coordinator']
/** In a larger ring, only the tabs with roles show their weights. */
const MOST_WEIGHTS = 8

const bullyLines = linesOf('election/textbook/bully')
const ringLines = linesOf('election/textbook/ring')
const START = 'function start(): void {'
const WIN = bullyLines('function win(): void {')
const STAND_DOWN = bullyLines(
  "node.send(from, { type: 'ok' })",
  'function onOk(from: PeerId): void {',
)
const COLLECT = ringLines('function collect(before: Candidate[]): void {')

const ofType =
  (wanted: string): Which =>
  ({ type }) =>
    type === wanted

/** Makes these the heaviest tabs, and names each by its weight. Returns every tab's weight. */
async function castWeights(
  stage: Stage<Commands>,
  lightestFirst: Tab[],
): Promise<Record<string, number>> {
  // In tens, so that a weight is not taken for the number in a name such as P3.
  await weigh(stage, lightestFirst, 20, 10)
  const weights = await stage.host.cohort.election.weights()
  for (const { id } of lightestFirst) stage.castAs(`weight ${weights[id]}`, id)
  return weights
}

/** Delivers the OKs, and marks where each challenger gets its first. */
async function deliverOks(
  { tabs, sent, deliver, write }: Stage<Commands>,
  to: Tab,
): Promise<Which> {
  const which: Which = (message) => message.type === 'ok' && message.to === to.id
  const oks = await sent(which)
  const inTurn = tabs.flatMap(({ id }) => oks.filter(({ from }) => from === id))
  for (const ok of inTurn) await deliver((message) => message === ok)
  write(inTurn[0]?.receiveDot ?? '', 'stands down')
  return which
}

/** The tabs with no role have no line until a message reaches them. */
function theRest({ tabs }: Stage<Commands>, roles: Tab[]): string[] {
  const count = tabs.length - roles.length
  return count > 0 ? [`also in the room: ${count} more, of ${LIGHTEST}`] : []
}

async function countOf({ sent }: Stage<Commands>, types: string[]): Promise<string> {
  const all = await sent()
  const counts = types.map((type) => all.filter(ofType(type)).length)
  const terms = types.map((type, index) => `${counts[index]} ${typeName(type)}`)
  return `${terms.join(' + ')} = ${sum(counts)} messages`
}

export const challenge =
  (takeover: boolean): Script<Commands> =>
  async (stage) => {
    const { host, tabs, cast, hold, watch, beat, ending, turn, event, until, check } = stage
    const { deliver, deliverAll } = stage
    const roles = cast('', '', '')
    const [challenger, middle, heaviest] = roles
    await castWeights(stage, roles)
    await host.cohort.election.configure({ takeover })
    await hold(...BULLY)
    await watch({ restNote: LIGHTEST })
    await beat(
      `A tab that is challenged will answer OK, and ${takeover ? 'then hold an election of its own' : 'do nothing more'}.`,
      { working: theRest(stage, roles) },
    )
    await turn(challenger, 'Start an election')
    await challenger.cohort.election.start('bully')
    // The check would fail as they arrive, and so give away the next beat.
    if (takeover) await deliver()
    await beat(`${challenger.name} challenges the two heavier tabs, by sending them ELECTION.`, {
      code: bullyLines(START),
      only: ({ from }) => from === challenger.id,
    })
    if (!takeover) await deliver()
    const isOk = await deliverOks(stage, challenger)
    await beat(`Both answer OK, so ${challenger.name} stands down and waits to hear of a winner.`, {
      code: STAND_DOWN,
      only: (message) => message.from === challenger.id || isOk(message),
    })
    if (takeover) {
      await deliver(ofType('election'))
      await deliverOks(stage, middle)
      await beat(
        `${middle.name} holds its own election, and ${heaviest.name}’s OK stops that too.`,
        {
          code: bullyLines('Without this, nobody would win.', START),
          only: ({ type }) => type !== 'coordinator',
        },
      )
    }
    await deliverAll()
    const { waitingFor } = await until('the election to end', async () => {
      const status = await challenger.cohort.election.status()
      return status.phase === (takeover ? 'idle' : 'stalled') && status
    })
    await check('election-taken-over', takeover ? 'pass' : 'fail')
    if (!takeover) {
      await event(challenger, 'still waiting')
      return `${challenger.name} got ${waitingFor.length} OKs, and no word of a winner.`
    }
    await agreeOn(stage, tabs, heaviest)
    return ending(
      `${heaviest.name} had nobody to challenge, so it sent COORDINATOR, which means “I won”. Now all ${tabs.length} tabs agree.`,
      {
        working: [`${heaviest.name} + the ${tabs.length - 1} that it told = ${tabs.length} tabs`],
        afresh: true,
        code: WIN,
      },
    )
  }

export const bully: Script<Commands> = async (stage) => {
  const { tabs, cast, hold, watch, beat, ending, turn, event, drawDead, until } = stage
  const { deliver, deliverAll, drop, sent } = stage
  const roles = cast('', '', '', '')
  const [starter, middle, heir, dead] = roles
  const heard: Which = ({ to }) => to !== dead.id
  const weights = await castWeights(stage, roles)
  const challenged = async (tab: Tab): Promise<string> => {
    const messages = await sent(({ type, from }) => type === 'election' && from === tab.id)
    const above = messages.map(({ to }) => weights[to]).sort()
    return `${tab.name} (weight ${weights[tab.id]}) challenges ${above.length > 1 ? 'weights' : 'weight'} ${above.join(', ')}`
  }
  await dead.cohort.election.start('bully')
  await agreeOn(stage, tabs, dead)
  await hold(...BULLY)
  await watch({ restNote: LIGHTEST })
  drawDead(dead, true)
  await beat(
    `${dead.name}, the heaviest, was the coordinator. From now on it plays dead: no message reaches it.`,
    { working: theRest(stage, roles) },
  )
  await turn(starter, 'Start an election')
  await starter.cohort.election.start('bully')
  await deliver(heard)
  await beat(
    `${starter.name} notices, and challenges every heavier tab with ELECTION, dead or not.`,
    {
      working: [await challenged(starter)],
      code: bullyLines(START),
      only: ({ from }) => from === starter.id,
    },
  )
  await beat(
    `${middle.name} and ${heir.name} answer OK, which means “I am heavier, leave it to me”. So ${starter.name} stands down.`,
    { code: STAND_DOWN, only: await deliverOks(stage, starter) },
  )
  await deliver((message) => message.type === 'election' && heard(message))
  await beat(
    'Each tab that answered now holds an election of its own, but only one, however often it is challenged.',
    {
      working: [await challenged(middle), await challenged(heir)],
      code: bullyLines('Without this, nobody would win.', START),
      only: ofType('election'),
    },
  )
  await beat(
    `${heir.name} answers OK, so ${middle.name} stands down too. ${heir.name} holds no second election, and nobody answers its first.`,
    {
      code: STAND_DOWN,
      only: await deliverOks(stage, middle),
    },
  )
  await event(heir, 'wins', 'timeout')
  await drop(({ to }) => to === dead.id)
  await until('the timeout', async () => (await sent(ofType('coordinator'))).length)
  await deliverAll()
  await agreeOn(
    stage,
    tabs.filter((tab) => tab !== dead),
    heir,
  )
  await beat(
    `${heir.name} waits a set time (the “timeout”). No OK comes, so it has won. It tells every lighter tab with COORDINATOR.`,
    {
      working: [`${await countOf(stage, BULLY)}, those to the dead included`],
      code: WIN,
    },
  )
  await turn(dead, 'Come back, and start an election')
  drawDead(dead, false)
  await dead.cohort.election.start('bully')
  await deliverAll()
  await agreeOn(stage, tabs, dead)
  return ending(
    `${dead.name} returns and holds an election. With nobody heavier to challenge, it takes over at once. Hence “bully”.`,
    {
      afresh: true,
      only: ({ from }) => from === dead.id,
      code: bullyLines('if (state.waitingFor.length === 0) return win()', 'function win(): void {'),
    },
  )
}

export const ring: Script<Commands> = async (stage) => {
  const { host, tabs, actor, hold, watch, beat, ending, turn, write, until } = stage
  const { deliver, deliverAll, sent } = stage
  const { members } = await host.cohort.room.view()
  const after = (id: string, steps: number): Tab =>
    actor(members[(members.indexOf(id) + steps) % members.length])
  const starter = tabs.find((tab) => after(tab.id, 1) !== host) ?? host
  const [dead, heir, third] = [after(starter.id, 1), after(starter.id, 2), after(starter.id, 3)]
  const living = tabs.filter((tab) => tab !== dead)
  const weights = await castWeights(stage, [starter, third, heir, dead])
  const isCollecting = ofType('ring-election')
  /** By sender, the list that it passed on. */
  const lists = new Map<string, string>()
  /** Each sender has added itself. A long message's own list is cut short in the trace. */
  async function readLists(): Promise<void> {
    const lap = await sent(isCollecting)
    const list: number[] = []
    let message = lap.find(({ from }) => from === starter.id)
    while (message && list.length < lap.length) {
      const { from, to } = message
      list.push(weights[from] ?? 0)
      const shown = list.length > MOST_WEIGHTS ? [...list.slice(0, 4), '…', list.at(-1)] : list
      lists.set(from, `[${shown.join(', ')}]`)
      message = lap.find((next) => next.from === to)
    }
  }
  async function hop(sentence: string): Promise<void> {
    const [message] = await deliver()
    await readLists()
    await beat(sentence, {
      working: [`ELECTION ${lists.get(message?.from ?? '')}`],
      code: COLLECT,
      only: (one) => one === message,
    })
  }
  const isSmall = tabs.length <= MOST_WEIGHTS
  let hasCrashed = false
  await dead.cohort.election.start('ring')
  await agreeOn(stage, tabs, dead)
  await host.cohort.election.configure({ automatic: false })
  stage.afterwards(() => host.cohort.election.configure({ automatic: true }))
  await watch({
    ring: members,
    onRing: (tab) =>
      isSmall && !(tab === dead && hasCrashed) ? { note: `weight ${weights[tab.id]}` } : {},
    // The later lists are too long to sit beside their arrows.
    label: (message) =>
      isSmall && isCollecting(message) && [starter.id, heir.id].includes(message.from)
        ? lists.get(message.from)
        : '',
  })
  await beat(
    `Each tab sends only to its successor, the next one clockwise. ${dead.name}, the heaviest, is the coordinator.`,
    { working: isSmall ? [] : [`every other tab has ${LIGHTEST}`] },
  )
  await turn(dead, 'Crash your tab')
  await dead.cohort.faults.crash()
  hasCrashed = true
  for (const { cohort } of living) {
    await until(
      'the crash to be noticed',
      async () => !(await cohort.room.view()).members.includes(dead.id),
    )
  }
  await hold('ring-election', 'ring-coordinator')
  await beat(`${dead.name} crashes, and the others notice the silence.`)
  await turn(starter, 'Start an election')
  await starter.cohort.election.start('ring')
  await hop(
    `${starter.name} sends ELECTION, with a list that has only its own weight. It knows that its successor is dead, so it skips on to ${heir.name}.`,
  )
  await hop(
    `${heir.name} adds its weight, and passes the list on. It cannot know yet that it is the heaviest.`,
  )
  await deliverAll(isCollecting)
  await readLists()
  const last = (await sent(isCollecting)).find(({ to }) => to === starter.id)
  await beat(
    `Every living tab does the same. ${starter.name} finds itself in the list, so the lap is over, and it picks the heaviest.`,
    {
      working: [
        `ELECTION comes back with ${lists.get(last?.from ?? '')}`,
        `the highest is ${weights[heir.id]}, which is ${heir.name}’s weight`,
      ],
      code: ringLines('const winner = message.candidates', "announce({ type: 'ring-coordinator'"),
      only: isCollecting,
    },
  )
  await deliverAll()
  await agreeOn(stage, living, heir)
  write(heir.name, 'wins')
  const { length } = await sent(({ type }) => type.startsWith('ring-'))
  return ending(
    `A second lap, with COORDINATOR, tells everyone that ${heir.name} has won. It ends at ${starter.name}.`,
    {
      working: [
        await countOf(stage, ['ring-election', 'ring-coordinator']),
        `if nobody knew of the crash: ${length} + 1 dead tab × 2 laps = ${length + 2} sent, of which ${length} arrive`,
      ],
      code: ringLines('function announce(message: Coordinator): void {'),
    },
  )
}

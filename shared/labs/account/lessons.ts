import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Picture, Script, Stage, Teaching, Which } from '../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../teaching/lessons/one-act'
import { match } from '../../protocol/decode'
import type { AccountCommands } from './commands'
import { describe, dollars, Update } from './updates'

type Commands = { account: AccountCommands }
type Pair = [Actor<Commands>, Actor<Commands>]

const balanceAt = async ({ cohort }: Actor<Commands>): Promise<string> =>
  dollars(Math.round((await cohort.account.balance()) * 100))

const textbook = linesOf('account/textbook/total-order')
const MULTICAST = textbook('function multicast(content: Omit<U, keyof Stamp>): void {')
const APPLY = textbook('function deliverReady(): void {')
const isUpdate: Which = ({ type }) => type !== 'ack'

function replicas(ordered: boolean): Picture<Commands> {
  /** By the name that an acknowledgement gives it. */
  const updates = new Map<string, string>()
  return {
    async state(tab) {
      const queue = (await tab.cohort.account.queue()).map(({ update, lamport, awaiting }) => {
        const awaited = ['its turn', '1 ACK'][awaiting.length] ?? `${awaiting.length} ACKs`
        return `${update} (${lamport}), awaits ${awaited}`
      })
      return {
        Balance: await balanceAt(tab),
        ...(ordered && { 'Queue (stamp)': queue.join('\n') || 'empty' }),
      }
    },
    label({ body }) {
      const update = match(Update, body.update)
      if (!update) return `ACK ${updates.get(String(body.of)) ?? ''}`.trim()
      updates.set(`${update.lamport}.${update.node}`, describe(update.operation))
      return describe(update.operation) + (ordered ? `, stamp ${update.lamport}` : '')
    },
    dashed: ({ type }) => type === 'ack',
  }
}

/** The updates that a tab has applied, each with the balance after it. */
async function statementOf({ name, cohort }: Actor<Commands>): Promise<string> {
  const lines = await cohort.account.statement()
  const steps = lines.map(
    ({ update, balance }) => `${update} makes ${dollars(Math.round(balance * 100))}`,
  )
  return `${name}: ${steps.join(', then ')}`
}

/** Two tabs each make an update before the other's has arrived. */
async function bothUpdate(
  stage: Stage<Commands>,
  [first, second]: Pair,
  ordered: boolean,
): Promise<Pair> {
  const { host, tabs, until, hold, watch, beat, turn } = stage
  await host.cohort.account.setOrdered(ordered)
  for (const { cohort } of tabs) {
    await until('the account', async () => (await cohort.account.status()) === 'running')
  }
  await hold('update', 'unordered', 'ack')
  await watch({ ...replicas(ordered), draws: stage.amongCast })
  await beat(
    ordered
      ? 'Every copy holds $1,000. An update gets a stamp from its sender’s counter, and waits in a queue until the other tabs acknowledge it (ACK).'
      : 'Every copy holds $1,000, and applies an update as soon as it has it.',
    { working: [`each of the ${tabs.length} tabs in the room has a copy`] },
  )
  const code = ordered ? MULTICAST : undefined
  await turn(first, 'Deposit $100')
  await first.cohort.account.deposit(100)
  await beat(
    `${first.name} ${ordered ? 'stamps a deposit of $100, queues it' : 'applies a deposit of $100'}, and sends it to everyone.`,
    { code },
  )
  await turn(second, 'Add 1% interest')
  await second.cohort.account.addInterest(1)
  await beat(`Before that arrives, ${second.name} does the same with 1% interest.`, { code })
  return [first, second]
}

async function sameQueues({ deliver, beat, actor }: Stage<Commands>, [first]: Pair): Promise<void> {
  await deliver(isUpdate)
  const queue = await first.cohort.account.queue()
  const stamps = queue.map(
    ({ update, lamport, from }) => `${update} (stamp ${lamport}, from ${actor(from).name})`,
  )
  await beat(
    'The updates arrive in different orders, but every queue is sorted alike. The lower stamp goes first, and in a tie the sender with the lower id.',
    {
      working: [stamps.join(' before ')],
      code: textbook('function enqueue(update: U): void {'),
      only: isUpdate,
    },
  )
}

async function endings(stage: Stage<Commands>, pair: Pair, ordered: boolean): Promise<string> {
  await stage.deliverAll()
  await stage.check('total-order', ordered ? 'pass' : 'fail')
  const each = await Promise.all(pair.map(async (tab) => `${tab.name} has ${await balanceAt(tab)}`))
  const how = ordered
    ? 'A copy applies the head of its queue once every other tab has sent it or acknowledged it (ACK).'
    : 'Each applies the other’s update second.'
  return stage.ending(`${how} ${each.join(' and ')}.`, {
    working: await Promise.all(pair.map(statementOf)),
    code: ordered ? APPLY : undefined,
  })
}

const race =
  (ordered: boolean): Script<Commands> =>
  async (stage) => {
    const pair = await bothUpdate(stage, stage.cast('the saver', 'the bank'), ordered)
    if (ordered) await sameQueues(stage, pair)
    return endings(stage, pair, ordered)
  }

const walkThrough: Script<Commands> = async (stage) => {
  const { tabs, deliver, deliverAll, sent, beat, ending, check } = stage
  const [first, third, second] = stage.cast('the saver', 'another copy', 'the bank')
  const pair = await bothUpdate(stage, [first, second], true)
  await deliver(({ type, to }) => type === 'update' && to === third.id)
  await beat(
    `${third.name} queues both, but applies neither. It awaits word from every other tab, since any might have sent an update that goes before them.`,
    { code: textbook('function accept(updates: U[]): void {'), only: isUpdate },
  )
  await sameQueues(stage, pair)
  const toThird: Which = ({ to }) => to === third.id
  await deliver(toThird)
  const unseen = tabs.length > 3 ? `, ACKs from the other ${tabs.length - 3} (not drawn)` : ''
  await beat(
    `A tab acknowledges each update that it gets (ACK). We let the ACKs reach ${third.name} first. It has now heard from all, so it applies both.`,
    {
      working: [
        `+$100: sent by ${first.name}, ACK from ${second.name}${unseen}`,
        `+1%: sent by ${second.name}, ACK from ${first.name}${unseen}`,
        await statementOf(third),
      ],
      code: APPLY,
      only: toThird,
    },
  )
  await deliverAll()
  await check('total-order', 'pass')
  await beat(
    'ACKs go to everyone. As the rest arrive, every copy applies both, in the same order.',
    {
      working: await Promise.all(pair.map(statementOf)),
      code: APPLY,
      afresh: true,
    },
  )
  const [all, updates] = [(await sent()).length, (await sent(isUpdate)).length]
  return ending(
    'That takes many messages. Among n tabs, an update goes to n − 1, and each of those sends n − 1 ACKs.',
    {
      working: [
        `${updates} UPDATE + ${all - updates} ACK = ${all} messages for 2 updates`,
        `n(n − 1) = ${tabs.length} × ${tabs.length - 1} = ${tabs.length * (tabs.length - 1)} for each`,
      ],
      code: textbook('function accept(updates: U[]): void {'),
    },
  )
}

const crashHalfway: Script<Commands> = async ({ tabs, tab, beat, until, check }) => {
  const [host, sender] = [tab(0), tab(3)]
  await host.cohort.account.setFlushed(true)
  await until('the account', async () => (await sender.cohort.account.status()) === 'running')
  const reached = await sender.cohort.account.crashWhileDepositing(100)
  const names = tabs.filter(({ id }) => reached.includes(id)).map(({ name }) => name)
  await beat(`${sender.name} sends a deposit of $100 to ${names.join(' and ')} only, and crashes.`)
  const balances: string[] = []
  for (const { cohort } of tabs.filter(({ id }) => id !== sender.id)) {
    const { balance } = await until('the flush', async () => (await cohort.account.statement())[0])
    balances.push(dollars(balance * 100))
  }
  await check('survivors-agree', 'pass')
  return `The survivors compare notes, and have ${balances.join(', ')}.`
}

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ account }) => account.setOrdered(true),
  examples: [
    {
      id: 'unordered-account',
      title: '+$100 and +1%, unordered',
      tabs: 2,
      play: race(false),
      shows: /\$1,111 and .* \$1,110/,
    },
    {
      id: 'ordered-account',
      title: '+$100 and +1%, in total order',
      tabs: 2,
      play: race(true),
      shows: /(\$1,11[01]) and .* \1/,
    },
    {
      id: 'crash-halfway',
      title: 'A sender crashes halfway',
      tabs: 4,
      play: crashHalfway,
      shows: '$1,100, $1,100, $1,100',
    },
  ],
  lessons: [
    {
      id: 'race',
      title: 'A deposit races interest',
      kind: 'experiment',
      tabs: 2,
      problem:
        'Every tab keeps a copy, or replica, of one account, and every update reaches every copy. But a deposit and then interest is not the same as interest and then a deposit.',
      question: {
        text: 'From $1,000, one tab deposits $100 as another adds 1%. Each applies updates as they come. What do the two end with?',
        answers: {
          'Both $1,111':
            'Getting the same updates is not enough. The bank’s tab added interest before it had the deposit.',
          'Both $1,110':
            'An update carries “1%”, and not “$10”. The saver’s tab took 1% of $1,100.',
          '$1,111 and $1,110': null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'A race with no ordering',
          why: 'Each tab had its own update first, so only one paid interest on the deposit.',
          play: race(false),
        },
        {
          id: 'cure',
          title: 'Again, in total order',
          why: 'A tab’s ACK arrives behind its earlier updates, so after every ACK nothing earlier can come. Either order is right, so long as it is the same everywhere.',
          play: race(true),
        },
      ],
    },
    walkThroughLesson({
      id: 'total-order',
      title: 'How total order works',
      tabs: 3,
      problem:
        'All copies of an account must apply its updates in one order, and no leader chooses it. So an update gets a number, its stamp, higher than any that its sender has seen. It waits in a queue at every tab, lowest stamp first. A tab acknowledges each update to everyone, and its messages arrive in the order sent.',
      question: {
        text: 'An update is at the head of your queue, with the lowest stamp that you have seen. When may you apply it?',
        answers: {
          'At once': 'An update with a lower stamp may still be on its way.',
          'When a majority has acknowledged it':
            'Any one silent tab could be the sender of an earlier update.',
          'When every other tab has sent or acknowledged it': null,
        },
      },
      act: 'Totally ordered multicast',
      why: 'A tab’s ACK arrives behind all its earlier updates, and its later ones get higher stamps. So nothing can still jump the queue. The weak spot: one silent tab stops everyone.',
      play: walkThrough,
    }),
  ],
}

// What the lessons on transactions have in common. Each log record is written where it was made.

import { sum } from '../../helpers/statistics'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Sent, Stage, Which } from '../../teaching/lessons/lesson'
import type { TransactionCommands } from './commands'

export type Commands = { transactions: TransactionCommands }
export type Party = Actor<Commands>

export const coordinatorLines = linesOf('transactions/textbook/coordinator')
export const participantLines = linesOf('transactions/textbook/participant')
export const BEGIN = coordinatorLines('function begin(tx: string, transfer: Transfer): void {')
export const DECIDE = coordinatorLines('function decide(tx: string, decision: Outcome): void {')
export const VOTE = participantLines(
  'function vote(tx: string, transfer: Transfer, hasLock: boolean): void {',
)
export const FINISH = participantLines('function finish(tx: string, outcome: Outcome): void {')

/** Short enough to sit on an arrow. The sentences give the textbook's names. */
const LABELS: Record<string, string> = {
  'vote-request': 'VOTE?',
  'vote-commit': 'YES',
  'vote-abort': 'NO',
  'global-commit': 'COMMIT',
  'global-abort': 'ABORT',
  ack: 'ACK',
  'decision-request': 'OUTCOME?',
  'still-ready': 'DON’T KNOW',
}
export const PROTOCOL = Object.keys(LABELS).slice(0, 6)

export const ofType =
  (...types: string[]): Which =>
  ({ type }) =>
    types.includes(type)

export const isRequest = ofType('vote-request')
export const isVote = ofType('vote-commit', 'vote-abort')
export const isDecision = ofType('global-commit', 'global-abort')

/** Draws the accounts' balances, and then the messages. A question that is repeated is drawn once. */
export async function watchAccounts(stage: Stage<Commands>, accounts: Party[]): Promise<void> {
  const firsts = new Map<string, Sent>()
  function isFirst(message: Sent): boolean {
    const key = `${message.from} ${message.to} ${message.type}`
    if (!firsts.has(key)) firsts.set(key, message)
    return firsts.get(key) === message
  }
  await stage.hold(...PROTOCOL)
  await stage.watch({
    label: ({ type }) => LABELS[type],
    draws: (message) => PROTOCOL.includes(message.type) || isFirst(message),
  })
  for (const tab of accounts) await stage.event(tab, await balanceAt(tab))
}

export const balanceAt = async ({ cohort }: Party): Promise<string> =>
  `$${await cohort.transactions.balance()}`

/** Resolves once it has begun. A coordinator that crashes gives no answer, so none is awaited. */
export async function transfer(
  coordinator: Party,
  from: Party,
  to: Party,
  amount: number,
): Promise<void> {
  const { transactions } = coordinator.cohort
  transactions.transfer({ from: from.id, to: to.id, amount }).catch(() => undefined)
  await transactions.status()
}

/** Waits for one of these records in the tab's log, and returns it. */
export async function logged(
  { until }: Stage<Commands>,
  tab: Party,
  ...states: string[]
): Promise<string> {
  const record = await until(`${tab.name} to log ${states.join(' or ')}`, async () =>
    (await tab.cohort.transactions.status()).log.find(({ state }) => states.includes(state)),
  )
  return record.state
}

/** Writes at the tab's latest send or receipt of such a message. */
export async function writeAt(
  stage: Stage<Commands>,
  tab: Party,
  which: Which,
  text: string,
): Promise<void> {
  const isOwn: Which = ({ from, to, arrivedAt }) =>
    from === tab.id || (to === tab.id && arrivedAt !== undefined)
  const message = (await stage.sent(which)).findLast(isOwn)
  if (message) stage.write(message.from === tab.id ? message.sendDot : message.receiveDot, text)
}

/** The balances as a sentence, and as a sum beside what there was at first. */
export async function balances(tabs: Party[]): Promise<{ told: string; working: string[] }> {
  const each = await Promise.all(tabs.map(({ cohort }) => cohort.transactions.balance()))
  const has = tabs.map(({ name }, index) => `${name} has $${each[index]}`)
  const terms = tabs.map(({ name }, index) => `$${each[index]} (${name})`)
  return {
    told: `${has.join(', ')}: $${sum(each)} in all.`,
    working: [`${terms.join(' + ')} = $${sum(each)}`],
  }
}

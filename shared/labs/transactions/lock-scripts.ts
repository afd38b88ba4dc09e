// The lesson on two transfers at once.

import { linesOf } from '../../teaching/lessons/code'
import type { Script, Sent, Which } from '../../teaching/lessons/lesson'
import {
  balanceAt,
  balances,
  logged,
  ofType,
  transfer,
  watchAccounts,
  writeAt,
} from './lesson-steps'
import { FINISH, isDecision, isRequest, isVote, VOTE } from './lesson-steps'
import type { Commands, Party } from './lesson-steps'
import { Locking } from './options'

const lockLines = linesOf('transactions/textbook/locking')

export const twoFromOneAccount =
  (locks: boolean): Script<Commands> =>
  async (stage) => {
    const { host, cast, beat, ending, turn, event, deliver, deliverAll, write, check } = stage
    await host.cohort.host.setSwitch(Locking.key, locks)
    const [first, payer, second] = cast('collects $30', 'the payer', 'collects $40')
    const amounts = new Map([
      [first, 30],
      [second, 40],
    ])
    await watchAccounts(stage, [first, payer, second])
    const atFirst = await balances([payer, first, second])
    await beat(
      `${first.name} and ${second.name} will each coordinate a transfer out of ${payer.name}’s account${locks ? ', this time with locks' : ''}.`,
    )
    for (const [payee, amount] of amounts) {
      await turn(payee, `Collect $${amount}`)
      await transfer(payee, payer, payee, amount)
    }
    const before = await payer.cohort.transactions.balance()
    const requests: Sent[] = []
    for (const { id } of amounts.keys())
      requests.push(...(await deliver((one) => isRequest(one) && one.from === id)))
    const toPayer = requests.filter(({ to }) => to === payer.id)
    for (const [index, { receiveDot }] of toPayer.entries())
      write(receiveDot, !locks ? `reads $${before}` : index === 0 ? 'locks' : 'waits')
    await beat(
      locks
        ? `The first request locks ${payer.name}’s account, so the second has to wait before it reads the balance.`
        : `Both requests read $${before} in ${payer.name}’s account, and work out a new balance from it.`,
      {
        working: [...amounts.values()]
          .slice(0, locks ? 1 : 2)
          .map((amount) => `$${before} − $${amount} = $${before - amount}`),
        code: locks ? lockLines('acquire(tx, transfer, answer) {') : VOTE,
        only: isRequest,
      },
    )

    /** Lets one transfer finish, and picks out its vote and its decision. */
    async function commit(payee: Party): Promise<Which> {
      const isIts: Which = ({ from, to }) => from === payee.id || to === payee.id
      await deliverAll(isIts)
      const isTold: Which = (one) => isDecision(one) && isIts(one)
      await writeAt(stage, payer, isTold, `writes ${await balanceAt(payer)}`)
      await event(payee, await balanceAt(payee))
      return (one) => isIts(one) && (isVote(one) || isDecision(one))
    }
    const only = await commit(first)
    const written = await balanceAt(payer)
    await beat(
      `${first.name}’s transfer commits, and ${payer.name} writes ${written}. ${locks ? 'That frees the lock.' : 'The other transfer knows nothing of it.'}`,
      { code: locks ? lockLines('release(tx) {') : FINISH, only },
    )
    const last = await commit(second)
    await check('serializable', locks ? 'pass' : 'fail')
    const { told, working } = await balances([payer, first, second])
    const how = locks
      ? `Only now does the second read ${written}, and commit.`
      : 'The second commits too, and its write wipes out the first.'
    return ending(`${how} ${told}`, {
      working: [
        `${locks ? written : `$${before}`} − $${amounts.get(second)} = ${await balanceAt(payer)}`,
        `before: ${atFirst.working.join()}`,
        `after: ${working.join()}`,
      ],
      code: locks ? VOTE : FINISH,
      only: last,
    })
  }

export const deadlock: Script<Commands> = async (stage) => {
  const { cast, hold, beat, ending, turn, event, deliver, write, check, until, sent } = stage
  const pair = cast('pays $10', 'pays $20')
  const [first, second] = pair
  await watchAccounts(stage, pair)
  await hold('vote-request')
  await beat(
    `${first.name} and ${second.name} are about to pay each other. A transfer must lock both accounts.`,
  )
  for (const [from, to, amount] of [
    [first, second, 10],
    [second, first, 20],
  ] as const) {
    await turn(from, `Pay $${amount}`)
    await transfer(from, from, to, amount)
    await logged(stage, from, 'READY')
    await writeAt(stage, from, (one) => isRequest(one) && one.to === to.id, 'locks its own')
  }
  await beat('Each transfer has locked its own account, and asks for the other.', {
    code: lockLines('queue.push(claim)'),
  })
  for (const { receiveDot } of await deliver()) write(receiveDot, 'waits')
  await beat('Each now waits for the lock that the other holds. This is a deadlock.', {
    code: lockLines('else wait(claim, 1)'),
    only: isRequest,
  })
  await hold()
  for (const tab of pair) await logged(stage, tab, 'END')
  await check('serializable', 'pass')
  const no = await until('the vote to abort', async () => (await sent(ofType('vote-abort')))[0])
  const [loser, winner] = [stage.actor(no.to).name, stage.actor(no.from).name]
  await beat(
    `${loser}’s transfer began a moment later, and waits at ${winner}. From there a PROBE follows who waits for whom.`,
    {
      working: [`${loser}’s transfer waits for ${winner}’s, which waits for ${loser}’s`],
      code: lockLines('function probeHolder(sender: Age, passed: string[]): void {'),
      only: ofType('probe'),
    },
  )
  await beat(
    `The PROBE came back, so ${loser}’s transfer is waiting for itself. ${winner} votes NO to it, and it aborts.`,
    {
      code: lockLines('onMessage(_from, { tx, sender, passed }) {'),
      only: ofType('vote-abort', 'global-abort'),
    },
  )
  for (const tab of pair) await event(tab, await balanceAt(tab))
  const { told, working } = await balances(pair)
  return ending(`That frees a lock, so ${winner}’s transfer commits. ${told}`, {
    working,
    code: lockLines('release(tx) {'),
    afresh: true,
    only: ofType('vote-commit', 'global-commit'),
  })
}

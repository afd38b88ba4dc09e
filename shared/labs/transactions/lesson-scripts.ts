import type { Script, Stage, Which } from '../../teaching/lessons/lesson'
import type { CrashPoint } from './crash-points'
import {
  balanceAt,
  balances,
  isDecision,
  isRequest,
  isVote,
  logged,
  ofType,
  transfer,
  watchAccounts,
  writeAt,
} from './lesson-steps'
import { BEGIN, coordinatorLines, DECIDE, FINISH, participantLines, VOTE } from './lesson-steps'
import type { Commands, Party } from './lesson-steps'
import { LogFirst, WaitInReady } from './options'

type Parties = [coordinator: Party, payer: Party, payee: Party]

const butAcks: Which = ({ type }) => type !== 'ack'

/** Deals the roles, and leaves the requests to vote on their way. */
async function begin(stage: Stage<Commands>, amount: number, isRepeat = false): Promise<Parties> {
  const { cast, beat, turn } = stage
  const parties = cast('coordinator', 'the payer', 'the payee')
  const [coordinator, payer, payee] = parties
  await watchAccounts(stage, [payer, payee])
  await beat(
    `${isRepeat ? 'We start again. ' : ''}${payer.name} is to pay $${amount} to ${payee.name}. Both accounts must change, or neither.`,
    {
      working: [`${payer.name}: −$${amount}, ${payee.name}: +$${amount}`],
    },
  )
  await turn(coordinator, `Transfer $${amount}`)
  await transfer(coordinator, payer, payee, amount)
  return parties
}

async function askForVotes({ beat }: Stage<Commands>, [coordinator]: Parties): Promise<void> {
  await beat(
    `Phase one: ${coordinator.name} asks both participants to vote (VOTE-REQUEST): can you do your part?`,
    {
      code: BEGIN,
      only: isRequest,
    },
  )
}

async function writeVotes(stage: Stage<Commands>, voters: Party[]): Promise<void> {
  for (const tab of voters)
    await writeAt(stage, tab, isVote, await logged(stage, tab, 'READY', 'ABORT'))
}

async function writeOutcome(stage: Stage<Commands>, tab: Party): Promise<void> {
  const outcome = await logged(stage, tab, 'COMMIT', 'ABORT')
  await writeAt(
    stage,
    tab,
    (one) => isDecision(one) && one.to === tab.id,
    `${outcome}, has ${await balanceAt(tab)}`,
  )
}

/** One sender after the other, so that their arrows do not cross. */
async function deliverFrom({ deliver }: Stage<Commands>, senders: Party[]): Promise<void> {
  for (const { id } of senders) await deliver(({ from }) => from === id)
}

export const walkThrough: Script<Commands> = async (stage) => {
  const { beat, ending, deliver, sent, check } = stage
  const parties = await begin(stage, 30)
  const [coordinator, ...participants] = parties
  await deliver()
  await askForVotes(stage, parties)
  await writeVotes(stage, participants)
  await deliverFrom(stage, participants)
  await beat(
    'Each can. It writes READY in its log, as a promise to commit if told to, and only then votes YES (VOTE-COMMIT).',
    {
      code: VOTE,
      only: isVote,
    },
  )
  await logged(stage, coordinator, 'GLOBAL-COMMIT')
  await writeAt(stage, coordinator, isDecision, 'logs COMMIT')
  await beat(
    `Phase two: every vote is YES, so ${coordinator.name} logs its decision, and then sends COMMIT (GLOBAL-COMMIT). There is no way back now.`,
    { code: DECIDE },
  )
  await deliver()
  for (const tab of participants) await writeOutcome(stage, tab)
  await beat('Each participant logs COMMIT, and only now changes its balance.', {
    working: (await balances(participants)).working,
    code: FINISH,
    only: isDecision,
  })
  await deliverFrom(stage, participants)
  await check('money-conserved', 'pass')
  const counts = await Promise.all(
    [isRequest, isVote, isDecision, ofType('ack')].map(async (which) => (await sent(which)).length),
  )
  const [requests = 0, votes = 0, decisions = 0, acks = 0] = counts
  const needed = requests + votes + decisions
  return ending(
    `Each acknowledges. With N = ${requests} participants that took 3N = ${needed} messages, or 4N = ${needed + acks} with the ACKs.`,
    {
      working: [
        `${requests} requests + ${votes} votes + ${decisions} decisions = ${needed}`,
        `${needed} + ${acks} ACKs = ${needed + acks}`,
      ],
      code: coordinatorLines("type === 'ack'", "state: 'END'"),
    },
  )
}

export const refusal: Script<Commands> = async (stage) => {
  const { beat, ending, deliver, deliverAll, check } = stage
  const parties = await begin(stage, 150, true)
  const [coordinator, payer, payee] = parties
  await deliver()
  await askForVotes(stage, parties)
  await writeVotes(stage, [payer, payee])
  await deliverFrom(stage, [payer, payee])
  await beat(
    `${payee.name} votes YES. ${payer.name} lacks the money, so it logs ABORT and votes NO (VOTE-ABORT).`,
    {
      code: VOTE,
      only: isVote,
    },
  )
  await logged(stage, coordinator, 'GLOBAL-ABORT')
  await writeAt(stage, coordinator, isDecision, 'logs ABORT')
  await deliverAll()
  await writeOutcome(stage, payee)
  await check('money-conserved', 'pass')
  return ending(
    `One NO is enough. ${coordinator.name} sends ABORT (GLOBAL-ABORT), which is acknowledged too. Neither account changes. A vote that never comes counts as NO.`,
    {
      working: (await balances([payer, payee])).working,
      code: DECIDE,
    },
  )
}

/** Lets the transfer run until that party crashes. No message can be held across a crash. */
async function runToCrash(stage: Stage<Commands>, victim: Party, point: CrashPoint): Promise<void> {
  await stage.host.cohort.transactions.crashAt(victim.id, point)
  await stage.hold()
  await stage.until('the crash', async () => (await victim.cohort.transactions.status()).crashed)
}

async function coordinatorCrash(
  stage: Stage<Commands>,
  point: CrashPoint,
  isRepeat: boolean,
): Promise<Parties> {
  const parties = await begin(stage, 30, isRepeat)
  const [coordinator, ...participants] = parties
  await stage.deliver()
  if (!isRepeat) await askForVotes(stage, parties)
  await writeVotes(stage, participants)
  await stage.beat(
    isRepeat
      ? `As before, ${coordinator.name} asks for votes, and both log READY and vote YES.`
      : 'Each writes READY in its log on disk, as a promise to commit if told to, and votes YES.',
    { code: VOTE },
  )
  await runToCrash(stage, coordinator, point)
  return parties
}

export const coordinatorCrashes =
  (waits: boolean): Script<Commands> =>
  async (stage) => {
    const { host, beat, ending, event, check } = stage
    await host.cohort.host.setSwitch(WaitInReady.key, waits)
    const [coordinator, payer, payee] = await coordinatorCrash(stage, 'after-telling-one', waits)
    await writeOutcome(stage, payer)
    await beat(
      `${coordinator.name} decides to commit and tells ${payer.name}, but crashes before telling ${payee.name}.`,
      {
        code: DECIDE,
        only: (message) =>
          isVote(message) || (isDecision(message) && message.from === coordinator.id),
      },
    )
    const outcome = await logged(stage, payee, 'COMMIT', 'ABORT')
    if (waits) await writeOutcome(stage, payee)
    else await event(payee, `${outcome}, has ${await balanceAt(payee)}`, 'timeout')
    await check('one-outcome', waits ? 'pass' : 'fail')
    const { told, working } = await balances([payer, payee])
    return waits
      ? ending(
          `${payee.name} times out and asks ${payer.name}, who passes the decision on. ${told}`,
          {
            working,
            code: participantLines("type: 'decision-request'", 'announce(outcomeOf(tx)'),
            only: butAcks,
          },
        )
      : ending(`${payee.name} times out, and aborts without asking anyone. ${told}`, {
          working,
          only: butAcks,
        })
  }

export const blocking: Script<Commands> = async (stage) => {
  const { beat, ending, turn, until, sent, check } = stage
  const [coordinator, payer, payee] = await coordinatorCrash(stage, 'after-decision', true)
  await logged(stage, coordinator, 'GLOBAL-COMMIT')
  await stage.event(coordinator, 'logs COMMIT')
  await beat(
    `${coordinator.name} logs its decision to commit, and crashes before telling anyone.`,
    {
      code: coordinatorLines('node.write({ state: `GLOBAL-'),
      only: isVote,
    },
  )
  await until('the participants to ask each other', async () => {
    const answers = await sent(({ type, arrivedAt }) => type === 'still-ready' && !!arrivedAt)
    return new Set(answers.map(({ from }) => from)).size === 2
  })
  await beat(
    'They ask each other, but both are in READY, so neither knows. They are blocked until the coordinator is back.',
    {
      working: [
        'two YES votes are not enough: had one come late, the coordinator would have logged ABORT',
      ],
      code: participantLines("type: 'decision-request'", "type: 'still-ready'"),
    },
  )
  await turn(coordinator, 'Recover')
  await coordinator.cohort.faults.recover()
  await logged(stage, coordinator, 'END')
  await check('one-outcome', 'pass')
  for (const tab of [payer, payee]) await writeOutcome(stage, tab)
  const { told, working } = await balances([payer, payee])
  return ending(`${coordinator.name} reads the decision in its log, and sends it. ${told}`, {
    working,
    code: coordinatorLines('function recover(): void {'),
    afresh: true,
    only: isDecision,
  })
}

export const participantCrashes =
  (logsFirst: boolean): Script<Commands> =>
  async (stage) => {
    const { host, beat, ending, turn, check } = stage
    await host.cohort.host.setSwitch(LogFirst.key, logsFirst)
    const parties = await begin(stage, 30, logsFirst)
    const [coordinator, payer, payee] = parties
    await askForVotes(stage, parties)
    await runToCrash(stage, payer, 'after-vote')
    await logged(stage, payee, 'COMMIT')
    await writeVotes(stage, logsFirst ? [payer, payee] : [payee])
    if (!logsFirst) await writeAt(stage, payer, isVote, 'no record')
    await beat(
      `Both vote YES. ${payer.name} then crashes, ${logsFirst ? 'with READY already in its log' : 'before it has written READY in its log'}.`,
      {
        working: [
          `${payer.name}’s log: ${logsFirst ? 'READY and the new balance, written before the vote' : 'nothing about this transfer'}`,
        ],
        code: logsFirst ? VOTE : undefined,
        only: (message) => isRequest(message) || isVote(message),
      },
    )
    await writeOutcome(stage, payee)
    await beat(`${coordinator.name} has both votes, so it commits, and ${payee.name} is paid.`, {
      code: DECIDE,
      only: isDecision,
    })
    await turn(payer, 'Recover')
    await payer.cohort.faults.recover()
    await logged(stage, coordinator, 'END')
    await check('money-conserved', logsFirst ? 'pass' : 'fail')
    const toPayer: Which = (message) => isDecision(message) && message.to === payer.id
    if (logsFirst) await writeOutcome(stage, payer)
    else await writeAt(stage, payer, toPayer, `still ${await balanceAt(payer)}`)
    const found = logsFirst ? 'Its log has the promise' : 'Its log has nothing to commit'
    const { told, working } = await balances([payer, payee])
    return ending(`${payer.name} comes back, and is told again. ${found}. ${told}`, {
      working,
      code: FINISH,
      only: isDecision,
    })
  }

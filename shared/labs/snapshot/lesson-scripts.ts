import { sum } from '../../helpers/statistics'
import { linesOf } from '../../teaching/lessons/code'
import type { Actor, Script, Showing, Stage, Which } from '../../teaching/lessons/lesson'
import type { CoinCommands } from './coin-commands'
import type { Snapshot, SnapshotCommands } from './commands'
import type { NamedLockCommands } from './named-lock-commands'

export type Commands = {
  coins: CoinCommands
  namedLocks: NamedLockCommands
  snapshot: SnapshotCommands
}
type Tab = Actor<Commands>
type Roles = [counter: Tab, payer: Tab, payee: Tab]

export const AMOUNT = 30
const textbook = linesOf('snapshot/textbook/chandy-lamport')
const OPENING = 'Every tab starts with the same number of coins. We follow three of the tabs.'
const RECORD = 'function record(id: Id): Recording<S, I> {'
const CLOSE = 'recording.open.delete(from)'
const isCoins: Which = ({ type }) => type === 'coins'
const isMarker: Which = ({ type }) => type === 'marker'

/** Leaves a payment on its way. */
async function pay(stage: Stage<Commands>, held: string[], opening: string): Promise<Roles> {
  const { host, cast, hold, watch, beat, turn, event, write, sent, amongCast } = stage
  const roles = cast('the counter', 'the payer', 'the payee')
  const [, payer, payee] = roles
  await host.cohort.coins.setRoomFlow(false)
  await hold('coins', ...held)
  await watch({
    draws: (message) => amongCast(message) && message.type !== 'part',
    dashed: isMarker,
    label: ({ type, body }) =>
      ({ coins: `${body.amount} coins`, balance: `${body.balance}`, marker: '' })[type],
  })
  for (const tab of roles) await event(tab, `has ${await tab.cohort.coins.balance()}`)
  await beat(opening, { working: [roomTotal(stage, await payer.cohort.coins.balance())] })
  await turn(payer, `Pay ${AMOUNT} coins`)
  await payer.cohort.coins.send(payee.id, AMOUNT)
  const balance = await payer.cohort.coins.balance()
  for (const { sendDot } of await sent(isCoins)) write(sendDot, `has ${balance}`)
  await beat(`${payer.name} sends ${AMOUNT} coins to ${payee.name}, and they are slow to arrive.`)
  return roles
}

const roomTotal = ({ tabs }: Stage<Commands>, each: number): string =>
  `${tabs.length} tabs × ${each} = ${tabs.length * each} coins in the room`

/** Every term of a count, with the tabs that have no role as one. */
function termsOf(roles: Roles, balances: Record<string, number>): string {
  const rest = Object.entries(balances).filter(([id]) => roles.every((tab) => tab.id !== id))
  const terms = roles.map(({ id, name }) => `${balances[id]} (${name})`)
  const others = `${sum(rest.map(([, balance]) => balance))} (the other ${rest.length})`
  return [...terms, ...(rest.length > 0 ? [others] : [])].join(' + ')
}

export const pollInFlight: Script<Commands> = async (stage) => {
  const { turn, deliver, beat, ending, write } = stage
  const roles = await pay(stage, [], OPENING)
  const [counter, payer, payee] = roles
  await turn(counter, 'Ask everyone for their balance')
  const { balances, total } = await counter.cohort.snapshot.poll()
  const count = `${termsOf(roles, balances)} = ${total}`
  await beat(
    `${counter.name} asks everyone. ${payer.name} answers ${balances[payer.id]}, and ${payee.name}, who has not been paid yet, ${balances[payee.id]}.`,
    { working: [count] },
  )
  for (const { receiveDot } of await deliver())
    write(receiveDot, `has ${await payee.cohort.coins.balance()}`)
  return ending(
    `The poll counts ${total}. It missed the ${AMOUNT} coins, which were on their way all along.`,
    { working: [count, roomTotal(stage, balances[counter.id] ?? 0)] },
  )
}

/** A snapshot under way, whose cut grows as each tab records. */
class Recording {
  private readonly cut: string[] = []
  private readonly taking: Promise<Snapshot>

  constructor(
    private readonly stage: Stage<Commands>,
    private readonly roles: Roles,
  ) {
    this.taking = roles[0].cohort.snapshot.take()
  }

  /** A tab records just before it sends its markers. */
  async recorded(tab: Tab): Promise<number> {
    const { until, sent, write } = this.stage
    const { balance } = await until('a record', () => tab.cohort.snapshot.recording())
    const [marker] = await sent((message) => isMarker(message) && message.from === tab.id)
    write(marker?.sendDot ?? '', `records ${balance}`)
    this.cut.push(marker?.sendDot ?? '')
    return balance
  }

  showing(showing: Showing): Showing {
    return { cut: [...this.cut], cutIsPartial: this.cut.length < this.roles.length, ...showing }
  }

  async catchCoins(): Promise<Showing> {
    const [, payer, payee] = this.roles
    const [coins] = await this.stage.deliver(isCoins)
    const caught = (await payee.cohort.snapshot.recording())?.caught[payer.id]
    this.stage.write(coins?.receiveDot ?? '', `in flight: ${caught}`)
    return this.showing({
      working: [`channel from ${payer.name} to ${payee.name}: ${caught} coins`],
      code: textbook('function onApplicationMessage(from: PeerId, item: I): void {'),
      only: isCoins,
    })
  }

  async total(): Promise<string> {
    const { deliverAll, check, ending } = this.stage
    await deliverAll()
    const { balances, total } = await this.taking
    await check('consistent-cut', 'pass')
    const held = sum(Object.values(balances))
    return ending(
      `With a marker from everyone, each tab sends its PART of the record to ${this.roles[0].name} (not drawn). That makes ${held} coins at the tabs and ${total - held} in flight: ${total} in all.`,
      this.showing({
        working: [
          `${termsOf(this.roles, balances)} = ${held}`,
          `${held} + ${total - held} (in flight) = ${total}`,
        ],
        code: textbook(
          'function finishIfClosed({ id, open, state, channels }: Recording<S, I>): void {',
        ),
      }),
    )
  }
}

export const snapshotInFlight: Script<Commands> = async (stage) => {
  const { turn, deliver, beat } = stage
  const roles = await pay(stage, ['marker', 'part'], 'We start again, with the same coins.')
  const [counter, payer, payee] = roles
  const isFirst: Which = ({ from }) => from === counter.id
  await turn(counter, 'Take a snapshot')
  const recording = new Recording(stage, roles)
  await recording.recorded(counter)
  await beat(
    `This time ${counter.name} records its own balance, and sends everyone a marker: a dashed arrow that means “I have recorded”. What came before is shaded, up to the “cut”.`,
    recording.showing({ code: textbook(RECORD) }),
  )
  await deliver(isFirst)
  for (const tab of roles.slice(1)) await recording.recorded(tab)
  await beat(
    'On its first marker, each tab records its balance and sends markers too. The cut now passes just after every record.',
    recording.showing({ code: textbook(RECORD) }),
  )
  await beat(
    `The coins come after ${payee.name} has recorded, but before ${payer.name}’s marker. So they are recorded as “in flight”.`,
    await recording.catchCoins(),
  )
  return recording.total()
}

export const chandyLamport: Script<Commands> = async (stage) => {
  const { tabs, turn, deliver, deliverAll, sent, beat } = stage
  const roles = await pay(stage, ['marker', 'part'], OPENING)
  const [counter, payer, payee] = roles
  const between =
    (sender: Tab, receiver: Tab): Which =>
    (message) =>
      isMarker(message) && message.from === sender.id && message.to === receiver.id
  await turn(counter, 'Take a snapshot')
  const recording = new Recording(stage, roles)
  await beat(
    `${counter.name} starts. It records its balance of ${await recording.recorded(counter)}, and at once sends everyone a marker (dashed). What came before is shaded, and its edge is the “cut”.`,
    recording.showing({
      working: ['each channel is a queue of its own, for markers and coins alike'],
      code: textbook(RECORD),
    }),
  )
  await deliver(between(counter, payee))
  await beat(
    `On its first marker, ${payee.name} records ${await recording.recorded(payee)} and sends markers too. It now listens on each channel whose marker has not come.`,
    recording.showing({
      working: [
        `channel from ${counter.name} to ${payee.name}: empty, as its marker has come`,
        `channel from ${payer.name} to ${payee.name}: listening`,
      ],
      code: textbook('recordings.get(keyOf(message.id)) ?? record', RECORD),
    }),
  )
  await beat(
    `The coins arrive after ${payee.name} recorded, but before ${payer.name}’s marker. So they are recorded as in flight.`,
    await recording.catchCoins(),
  )
  await deliver(between(counter, payer))
  await beat(
    `${payer.name} gets its first marker, and records ${await recording.recorded(payer)}. The cut now crosses its line too, and the coins’ arrow.`,
    recording.showing({ code: textbook(RECORD) }),
  )
  await deliverAll(isMarker)
  const markers = (await sent(isMarker)).length
  await beat(
    'A later marker only ends the listening on its channel. Coins behind it would have been sent after the cut, so they would not be recorded.',
    recording.showing({
      working: [
        'every other channel: empty, as nothing came between record and marker',
        `one marker on each channel: ${tabs.length} tabs × ${tabs.length - 1} others = ${markers}`,
      ],
      code: textbook(CLOSE),
      only: isMarker,
    }),
  )
  return recording.total()
}

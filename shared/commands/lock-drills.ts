import * as v from 'valibot'
import { election } from '../algorithms/election/election'
import { LockAlgorithm } from '../algorithms/mutex/catalogue'
import { fairnessOf, figuresOf, sum, type ComparisonRow } from '../algorithms/mutex/comparison'
import { drill, type Reply, type Task } from '../algorithms/mutex/drill'
import { ChosenLock, Exclusion } from '../algorithms/mutex/eras'
import type { PeerId } from '../protocol/basics'
import { demand } from '../protocol/decode'
import type { Member } from '../runtime/member'

const SOLO_TURNS = 4
const TURN_LIMIT_MS = 10_000
const SHORTEST_RUN_MS = 2_000
const RUN_MS_PER_TAB = 200
const SHOWN_HOLD_MS = 4_000
const LONG_HOLD_MS = 10_000
/** Long enough for the class to see each step of a demonstration. */
const BEAT_MS = 400

/** Each weak spot, and the lock that has it, if only one does. */
export const WEAK_SPOTS = {
  holder: null,
  waiter: null,
  'frozen-holder': null,
  coordinator: 'centralized',
  votes: 'decentralized',
  token: 'token-ring',
} as const
export type WeakSpot = keyof typeof WEAK_SPOTS
const SPOTS = Object.keys(WEAK_SPOTS) as WeakSpot[]
const Spot = v.picklist(SPOTS, `The weak spot must be one of ${SPOTS.join(', ')}.`)
const Algorithms = v.array(LockAlgorithm, 'Give a list of locks to compare.')

/** Both are the host's, and begin by making every tab release the lock or stop waiting. */
export interface LockDrillCommands {
  /** A contention run with each lock in turn: by default, all four. */
  compare(algorithms?: LockAlgorithm[]): Promise<ComparisonRow[]>
  /** Stages a weak spot. `waiter` is left asking for the lock, and a crashed `victim` stays down. */
  setOff(spot: WeakSpot): Promise<{ victim: PeerId; waiter: PeerId }>
}

export function lockDrillCommands(
  member: Member,
  use: (algorithm: LockAlgorithm) => Promise<void>,
): LockDrillCommands {
  const { host } = member.room
  const order = (tabs: readonly PeerId[], task: Task, job = ''): void =>
    host.direct(drill, tabs, { job, replyTo: member.id, task })

  /** One demonstration at a time, bound to this life of the lab so that a reset ends it. */
  async function conduct<T>(title: string, steps: (stage: Stage) => Promise<T>): Promise<T> {
    host.require('run a demonstration')
    const process = member.act(drill)
    if (process.running) throw new Error(`Wait for the ${process.running} to finish.`)
    if (!member.group.hasMajority()) throw new Error('This part of the room has no majority.')
    const tabs = member.group.view.members
    const ask: Stage['ask'] = (who, task, limitMs = 0) =>
      process.collect(who, limitMs, (job) => order(who, task, job))
    process.running = title
    try {
      await ask(tabs, { do: 'stand-down' })
      return await steps({ tabs, ask, process })
    } finally {
      process.running = null
      member.changed.emit()
    }
  }

  async function measure(algorithm: LockAlgorithm, stage: Stage): Promise<ComparisonRow> {
    const { tabs, ask, process } = stage
    const { number } = member.group.view
    const sent = async (): Promise<number> =>
      sum((await ask(tabs, { do: 'count' })).map((reply) => reply.sent))
    // The coordinator's own entries cost no message, and would hide what the others pay.
    const { coordinator } = member.read(election)
    const askers = tabs.filter((id) => algorithm !== 'centralized' || id !== coordinator)
    const roundTripsMs: number[] = []
    for (const id of tabs.filter((id) => id !== member.id).slice(0, SOLO_TURNS)) {
      roundTripsMs.push(...(await process.ping(id)).map((reply) => reply.afterMs))
    }
    const messageTimeMs = Math.min(...roundTripsMs) / 2

    const before = await sent()
    const turns: Reply[] = []
    const limitMs = TURN_LIMIT_MS + 2 * tabs.length * messageTimeMs
    for (const id of askers.slice(0, SOLO_TURNS)) {
      turns.push(...(await ask([id], { do: 'contend', forMs: 0 }, limitMs)))
    }
    const between = await sent()
    const forMs = Math.max(SHORTEST_RUN_MS, tabs.length * (RUN_MS_PER_TAB + 8 * messageTimeMs))
    const rivals = await ask(tabs, { do: 'contend', forMs }, 3 * forMs + limitMs)
    const after = await sent()
    if (member.group.view.number !== number) {
      throw new Error('A tab came or went during the run, which spoils its figures. Run it again.')
    }
    return {
      ...{ algorithm, tabs: tabs.length },
      hops: algorithm === 'token-ring' ? null : sum(turns.map(({ hops }) => hops)) / turns.length,
      alone: figuresOf(turns, between - before),
      contended: figuresOf(rivals, after - between),
      fairness: fairnessOf(rivals.map(({ inTime }) => inTime)),
      entriesByTab: tabs.map((id) => ({
        id,
        entries: rivals.find(({ from }) => from === id)?.inTime ?? 0,
      })),
    }
  }

  async function stageSpot(spot: WeakSpot, stage: Stage): ReturnType<LockDrillCommands['setOff']> {
    const { tabs, ask, process } = stage
    const only = WEAK_SPOTS[spot]
    if (only) await use(only)
    const { coordinator } = member.read(election)
    // The host stays up if it can, and so does the coordinator unless it is the point.
    const cast = tabs
      .toReversed()
      .sort((a, b) => Number(a === coordinator) - Number(b === coordinator))
    const victim = spot === 'coordinator' ? coordinator : cast.find((id) => id !== member.id)
    // On the ring, a token from `third` must come to the victim before it comes to the waiter.
    const hopsToVictim = (id: PeerId): number =>
      (tabs.indexOf(victim ?? id) - tabs.indexOf(id) + tabs.length) % tabs.length
    const [third, waiter] = cast
      .filter((id) => id !== victim)
      .slice(0, 2)
      .sort((a, b) => hopsToVictim(a) - hopsToVictim(b))
    if (!waiter || !third) throw new Error('This takes at least three tabs, to keep a majority.')
    if (!victim) throw new Error('The room has no coordinator yet.')
    const queue = async (id: PeerId): Promise<void> => {
      order([id], { do: 'hold', forMs: SHOWN_HOLD_MS })
      await process.sleep(BEAT_MS)
    }
    const holder = spot === 'waiter' || spot === 'coordinator' ? third : victim
    await ask([holder], { do: 'hold', forMs: LONG_HOLD_MS }, TURN_LIMIT_MS)

    if (spot === 'frozen-holder') {
      order([victim], { do: 'slow-write', afterMs: 1_000, text: 'Written after my long sleep' })
      host.setCondition(victim, 'paused')
      const task = { do: 'hold', forMs: SHOWN_HOLD_MS, write: 'The lock is mine now' } as const
      await ask([waiter], task, TURN_LIMIT_MS).finally(() => host.setCondition(victim, 'running'))
      return { victim, waiter }
    }
    if (spot === 'waiter') await queue(victim)
    await queue(waiter)
    if (spot === 'votes') order(tabs, { do: 'forget-vote' })
    else if (spot === 'token') order([victim], { do: 'drop-token' })
    else host.setCondition(victim, 'crashed')
    if (spot !== 'holder' && spot !== 'votes') order([holder], { do: 'stand-down' })
    return { victim, waiter }
  }

  return {
    async compare(algorithms = [...LockAlgorithm.options]) {
      const chosen = demand(Algorithms, algorithms)
      return conduct('contention run', async (stage) => {
        if (stage.tabs.length < 2) throw new Error('A contention run takes at least two tabs.')
        if (!member.option(Exclusion)) throw new Error('Switch the lock back on first.')
        const { process } = stage
        const original = member.option(ChosenLock)
        const rows: ComparisonRow[] = []
        try {
          for (const algorithm of chosen) {
            await use(algorithm)
            const row = await measure(algorithm, stage)
            rows.push(row)
            process.rows = [...process.rows.filter((old) => old.algorithm !== algorithm), row]
          }
        } finally {
          order(
            stage.tabs.filter((id) => member.roster.isPresent(id)),
            { do: 'stand-down' },
          )
          await use(original)
        }
        return rows
      })
    },
    async setOff(spot) {
      demand(Spot, spot)
      return conduct('demonstration', (stage) => stageSpot(spot, stage))
    },
  }
}

interface Stage {
  tabs: readonly PeerId[]
  process: ReturnType<typeof drill.create>
  /** Gives tabs a task, and waits for their replies. */
  ask(who: readonly PeerId[], task: Task, limitMs?: number): Promise<Reply[]>
}

import { causeOf } from '../protocol/decode'
import type { TraceEvent } from '../protocol/trace'
import { latestPrimary } from '../runtime/group/quorum'
import { MISCHIEF } from './mischief'
import { Random } from './random'
import { SimulatedRoom } from './simulated-room'
import { START_MS } from './virtual-time'
import { USUAL_WORKLOADS, WORKLOADS } from './workloads'
import { eventually, hostOf } from './workloads/workload'

const STORM_MS = 20_000

export interface RunOptions {
  /** Names from WORKLOADS. The default is one for every lab. */
  workloads?: string[]
  log?(line: string): void
  onEvent?(event: TraceEvent): void
}

export interface RunResult {
  failures: string[]
  /** Cases examined, by check. */
  judged: Record<string, number>
}

/** One seeded run: work under random faults, then healing. It tests safety and then progress. */
export async function runSchedule(seed: number, options: RunOptions = {}): Promise<RunResult> {
  const random = new Random(~seed)
  const room = new SimulatedRoom({ seed, tabs: random.integer(3, 6) })
  if (options.onEvent) room.recorded.on(options.onEvent)
  const log = (line: string): void =>
    options.log?.(`${(room.time.now() - START_MS).toFixed(1).padStart(9)} ms  ${line}`)
  const failures: string[] = []
  try {
    const workloads = (options.workloads ?? Object.keys(USUAL_WORKLOADS)).map((name) => {
      const factory = WORKLOADS[name]
      if (!factory) throw new Error(`There is no workload "${name}".`)
      return factory(room, random)
    })
    for (const workload of workloads) await workload.prepare?.()

    room.network.lossRate = random.pick([0, 0, 0.02])
    const mischiefGapMs = random.pick([500, 1_500, 4_000])
    let mischiefAt = room.time.now() + random.exponential(mischiefGapMs)
    for (const end = room.time.now() + STORM_MS; room.time.now() < end;) {
      await room.time.elapse(random.exponential(250 / workloads.length))
      const tab = random.pick(room.tabs)
      if (room.time.now() >= mischiefAt) {
        mischiefAt += random.exponential(mischiefGapMs)
        const done = random.pick(Object.values(MISCHIEF))(room, random, tab)
        if (done) log(done)
      } else if (tab.member.joined && !tab.member.paused) random.pick(workloads).step(tab)
    }

    log('every fault is lifted')
    await heal(room, failures)
    log('all tabs share a majority view')
    for (const workload of workloads) await workload.verify()
    const dropping = room.tabs.find(({ member }) => member.dropped > 0)
    if (dropping) failures.push(`${dropping.member.id} dropped a message as malformed.`)
  } catch (error) {
    failures.push(causeOf(error))
    if (error instanceof Error) log(error.stack ?? '')
  }
  const judged = Object.fromEntries(room.verdicts().map(({ check, judged }) => [check, judged]))
  return { failures: [...new Set([...room.violations(), ...failures])], judged }
}

async function heal(room: SimulatedRoom, failures: string[]): Promise<void> {
  room.network.mend()
  room.network.lossRate = 0
  for (const { cohort } of room.tabs) {
    cohort.faults.recover()
    cohort.faults.shape({})
  }
  let agreedSince = Infinity
  await eventually(room, () => {
    const host = room.host()
    if (host?.member.room.settings.current.parts.length) host.cohort.faults.heal()
    agreedSince = room.agreed() ? Math.min(agreedSince, room.time.now()) : Infinity
    return room.time.now() - agreedSince < 4_000 && 'The tabs never settled on one view.'
  })
  // Only when too many tabs died without a goodbye does the room need the host's word.
  const { group } = room.tab(0).member
  const { formed, attempts, departed } = group.history
  const voters = [formed, ...attempts].flatMap((primary) => primary?.members ?? [])
  if (
    !group.view.primary &&
    voters.some((id) => !departed.includes(id) && !group.view.members.includes(id))
  ) {
    await hostOf(room)
    // The dead may have held the lock in a view that no survivor knows of, and its check would
    // rightly say so. What it has found so far stands, and the lab begins again.
    if (room.latestPrimary > latestPrimary(group.history)) {
      failures.push(...room.violations())
      await room.time.settle(Promise.resolve(room.host()?.cohort.host.resetLab('lock')))
    }
    room.host()?.cohort.host.goOn()
  }
  await eventually(room, () => {
    const all = room.agreed() && room.tabs.every(({ member }) => member.group.hasMajority())
    return !all && 'The healed room has no majority.'
  })
}

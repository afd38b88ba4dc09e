import type { Course } from '../teaching/course'
import { LessonProgress } from '../teaching/lessons/progress'
import { causeOf } from '../protocol/decode'
import type { TraceEvent } from '../protocol/trace'
import { LacksClassWork } from '../runtime/kept/class-work'
import type { Member } from '../runtime/member'
import { DISRUPTIONS, nap } from './disruptions'
import { goOnIfVotersAreGone } from './go-on'
import { recall, RETURNS } from './returns'
import { Random } from '../helpers/random'
import { RoomRun, type RunResult } from './room-run'
import { SimulatedClass } from './simulated-class'
import type { SimulatedRoom, SimulatedTab } from './simulated-room'
import { truthOf, type Truth } from './truth'
import { START_MS } from './virtual-time'
import { eventually, type Workload, type WorkloadFactory } from './workloads/workload'

/** One seed in so many is a long run of a whole class. */
const LONG_RUN_EVERY = 250
const ALL_DISRUPTIONS = Object.values({ ...DISRUPTIONS, ...RETURNS })

interface Conditions {
  tabs: number
  stormMs: number
  /** The mean time between two faults, and between two actions in one lab. */
  disruptionGapMs: number
  workGapMs: number
  /** The mean time for which a tab stays awake. */
  awakeMs: number
}

export interface RunOptions {
  /** These do no work. Lessons still use their labs, and only they know when a check may fail. */
  onlookers?: WorkloadFactory[]
  log?(line: string): void
  onEvent?(event: TraceEvent): void
}

function conditionsOf(seed: number, random: Random): Conditions {
  if (seed % LONG_RUN_EVERY === 0) {
    return {
      tabs: 30,
      stormMs: 120_000,
      disruptionGapMs: 8_000,
      workGapMs: 3_000,
      awakeMs: 120_000,
    }
  }
  const stormMs = random.pick([20_000, 20_000, 20_000, 45_000])
  const disruptionGapMs = random.pick([500, 1_500, 4_000]) * (stormMs / 20_000)
  return {
    tabs: random.integer(3, 6),
    stormMs,
    disruptionGapMs,
    workGapMs: stormMs / 80,
    awakeMs: Infinity,
  }
}

/** One seeded run: work under random faults, then healing. It tests safety and then progress. */
export async function runSchedule(
  course: Course,
  seed: number,
  factories: WorkloadFactory[],
  options: RunOptions = {},
): Promise<RunResult> {
  const random = new Random(~seed)
  const conditions = conditionsOf(seed, random)
  const whole = new SimulatedClass(course, { seed, tabs: conditions.tabs, watched: true })
  const { room } = whole
  const log = (line: string): void =>
    options.log?.(`${(room.time.now() - START_MS).toFixed(1).padStart(9)} ms  ${line}`)
  const runs = new Map<SimulatedRoom, RoomRun>()
  const follow = (one: SimulatedRoom): RoomRun => {
    if (options.onEvent) one.recorded.on(options.onEvent)
    const truth = truthOf(one, () => one === room && whole.inGroups)
    const begin = (some: WorkloadFactory[], chance: Random): Workload[] =>
      some.map((make) => make(one, chance, truth))
    // Their own random numbers leave the schedule as it is without them.
    const onlookers = begin(options.onlookers ?? [], new Random(seed))
    const run = new RoomRun(truth, begin(factories, random), onlookers)
    runs.set(one, run)
    return run
  }
  const problems: string[] = []
  try {
    const { workloads, truth } = follow(room)
    whole.groupOpened.on(follow)
    for (const workload of workloads) await workload.prepare?.()
    const step = (tab: SimulatedTab): void => {
      const index = random.integer(0, workloads.length - 1)
      const own = runs.get(whole.roomOf(tab))?.workloads[index]
      const workload = own?.spansGroups ? workloads[index] : own
      workload?.step(tab)
    }
    await storm(
      whole,
      random,
      { ...conditions, workGapMs: conditions.workGapMs / workloads.length },
      step,
      log,
    )
    log('every fault is lifted')
    await gather(whole)
    await heal(room, truth)
    log('all tabs share a majority view')
    for (const workload of workloads) await workload.verify()
    const dropping = room.tabs.find(({ member }) => member.dropped > 0)
    if (dropping) problems.push(`${dropping.member.id} dropped a message as malformed.`)
  } catch (error) {
    problems.push(causeOf(error))
    if (error instanceof Error) log(error.stack ?? '')
  }

  const results = [...runs.values()].map((run) => run.conclude())
  const judged: Record<string, number> = {}
  for (const [check, cases] of results.flatMap((result) => Object.entries(result.judged)))
    judged[check] = (judged[check] ?? 0) + cases
  return {
    failures: [...new Set([...results.flatMap(({ failures }) => failures), ...problems])],
    judged,
    excused: [...new Set(results.flatMap(({ excused }) => excused))],
  }
}

async function storm(
  whole: SimulatedClass,
  random: Random,
  { stormMs, disruptionGapMs, workGapMs, awakeMs }: Conditions,
  step: (tab: SimulatedTab) => void,
  log: (line: string) => void,
): Promise<void> {
  const { time } = whole
  whole.room.network.lossRate = random.pick([0, 0, 0.02])
  let disruptionAt = time.now() + random.exponential(disruptionGapMs)
  for (const end = time.now() + stormMs; time.now() < end;) {
    const gapMs = random.exponential(workGapMs)
    await time.elapse(gapMs)
    const awake = whole.rooms.flatMap((room) => room.awake)
    if (awake.length === 0) continue
    const tab = random.pick(awake)
    const room = whole.roomOf(tab)
    if (random.chance((gapMs * awake.length) / awakeMs)) {
      log(nap(room, tab, random.exponential(awakeMs / 3)))
    } else if (time.now() >= disruptionAt) {
      disruptionAt += random.exponential(disruptionGapMs)
      const done = random.pick(ALL_DISRUPTIONS)(room, random, tab, whole)
      if (done) log(done)
    } else if (tab.member.joined && !tab.member.paused) step(tab)
  }
}

/** Brings everyone who will come back into the one room. */
async function gather(whole: SimulatedClass): Promise<void> {
  const { room } = whole
  for (const one of whole.rooms) {
    one.network.mend()
    for (const tab of one.tabs) one.wake(tab)
  }
  // A plan may be on its way to the server.
  await room.time.elapse(100)
  const missing = (): string | false => {
    recall(whole)
    const isApart = whole.inGroups || whole.onTheirWay > 0 || whole.tabs.length > room.tabs.length
    return isApart && 'Some tabs never came back.'
  }
  await eventually(room, missing, 60_000)
}

function isFaulty({ faults, room }: Member): boolean {
  const { condition, shapes } = faults.state
  return condition !== 'running' || shapes.length > 0 || room.settings.current.parts.length > 0
}

async function heal(room: SimulatedRoom, { lives }: Truth): Promise<void> {
  room.network.lossRate = 0
  const playing = (): boolean =>
    room.tabs.some(({ member }) =>
      member.classState(LessonProgress).some(({ status }) => status === 'playing'),
    )
  let agreedSince = Infinity
  let lifted = false
  const settle = (): string | false => {
    const host = room.host()
    const faulty = room.tabs.some(({ member }) => isFaulty(member))
    // The random faults are always lifted once. After that, a playing lesson keeps its own.
    if (faulty && host && (!lifted || !playing())) {
      void host.cohort.host.liftFaults()
      lifted = true
    }
    agreedSince = room.agreed() && !faulty ? Math.min(agreedSince, room.time.now()) : Infinity
    return room.time.now() - agreedSince < 4_000 && 'The tabs never settled on one view.'
  }
  await eventually(room, settle, 120_000)
  await goOnIfVotersAreGone(room, lives)
  await eventually(room, () => {
    const all = room.agreed() && room.tabs.every(({ member }) => member.membership.hasMajority())
    return !all && 'The healed room has no majority.'
  })
  const lacksWork = ({ member }: SimulatedTab): boolean => member.classState(LacksClassWork)
  await eventually(room, () => room.tabs.some(lacksWork) && 'The room still waits for its groups.')
  await eventually(room, () => settle() || (playing() && 'A lesson never ended.'), 180_000)
}

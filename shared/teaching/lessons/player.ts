import { liftFaults } from '../../runtime/commands/moderation'
import type { PeerId } from '../../protocol/basics'
import { causeOf } from '../../protocol/decode'
import type { Member } from '../../runtime/member'
import { ABSENT_MS } from '../../runtime/room/roster'
import { Signal } from '../../runtime/signal'
import { RoomChanged, type Audience } from './audience'
import { ShownBeat, type Scene } from './beat'
import { Casting, type Needs } from './casting'
import type { Script } from './lesson'
import { LessonProgress, type ActProgress } from './progress'
import { stageFor, type RunningStage, type StagePorts } from './stage'
import type { Syllabus } from './syllabus'

const CALLED_OFF = 'The lesson was called off, because the host that was playing it went away.'
/** Long enough for the lab to start again, and for the last run's verdicts to clear. */
const RESET_MS = 600
const ASLEEP_POLL_MS = 250
/** After so long, the class may have work of its own in the lab. */
const LATE_MS = 10_000
/** How often an act starts again because the room has changed, without getting any further. */
const MOST_RESTARTS = 8
/** A run that a class has watched for this long was waiting for people, and not failing. */
const WATCHED_MS = 15_000
export const MOST_VARIANTS = 999_999_999

export const drawVariant = (life: Member['life']): number =>
  Math.ceil(life.random() * MOST_VARIANTS)

/** The room's own settings belong to the teacher, so cleaning up a lesson leaves them alone. */
const isLabOption = (key: string): boolean => !/^(room|lesson)\./.test(key)

export interface Performance extends Needs {
  lab: string
  /** The id of an act or an example. */
  id: string
  play: Script
  audience?: Audience
  /** The seed of its numbers. By default one is drawn. */
  variant?: number
}

/** The last beat of an act. It has a scene only if there was an audience. */
export interface Ending {
  sentence: string
  scene?: Scene
}

/** With no argument, it is a stage for the host alone. */
type NewStage = (
  act?: Pick<StagePorts, 'say' | 'audience' | 'tabs' | 'players' | 'variant'>,
) => RunningStage

/** Plays acts from the host's tab, and cleans up after any that did not reach its end. */
export class Player {
  /** Fires when whatever this tab is playing must end, with the cause. */
  readonly interrupted = new Signal<[cause: string]>()
  readonly casting: Casting
  busy = false
  /** Since when this host has had to put off cleaning up, because it lacks a majority. */
  private putOffAt?: number

  constructor(
    private readonly member: Member,
    private readonly syllabus: Syllabus,
  ) {
    const { roster, room } = member
    this.casting = new Casting(member)
    roster.hostChanged.on(() => this.interrupted.emit(CALLED_OFF))
    // After a long sleep, a stand-in may have ended the lesson and the class may have moved on.
    roster.woke.on((sleptMs) => {
      if (sleptMs > roster.timeouts.scale(0.75 * ABSENT_MS)) this.interrupted.emit(CALLED_OFF)
    })
    room.review.on(() => {
      if (!room.host.isHost || this.busy) return
      // A lesson keeps its troupe from one act to the next.
      if (!member.classState(ShownBeat) || member.lifecycle.sitsOut) this.casting.dismiss()
      // If this host goes too, the act is still marked as playing, and the next host cleans up.
      this.callOff(CALLED_OFF).catch(() => undefined)
    })
  }

  /** With `withClass`, sleeping phones count, since the class can be asked to wake them. */
  requireReady(tabs: number, withClass: boolean): void {
    this.member.room.host.require('play a lesson')
    this.requireTabs(tabs, withClass)
    if (this.busy) throw new Error('A lesson is playing already. Wait for it to end.')
  }

  async play(performance: Performance): Promise<Ending> {
    this.requireReady(performance.tabs, Boolean(performance.audience))
    if (this.unfinished) await this.callOff(CALLED_OFF)
    try {
      return await this.perform(performance)
    } catch (error) {
      await this.callOff(causeOf(error)).catch(() => undefined)
      throw error
    }
  }

  safeguardsOn(lab: string): Promise<unknown> {
    return this.onStage(lab, (newStage) =>
      this.syllabus.teachingOf(lab).safeguardsOn(newStage().host.cohort),
    )
  }

  /** A group's lesson outlives its host, who is a student and may well be on a phone. */
  goesOnAfter(cause?: string): boolean {
    return cause === CALLED_OFF && this.member.classState(ShownBeat)?.place !== undefined
  }

  private requireTabs(tabs: number, withClass: boolean): void {
    const { roster, room } = this.member
    const present = roster.everyone().length + (withClass ? room.statuses.asleep().length : 0)
    if (present < tabs) throw new Error(`This needs ${tabs} tabs, and the room has ${present}.`)
  }

  private get unfinished(): ActProgress | undefined {
    return this.member.classState(LessonProgress).find(({ status }) => status === 'playing')
  }

  /** Runs a script on a clean lab, and leaves no fault behind. */
  private perform(performance: Performance): Promise<Ending> {
    const { lab, id: act, tabs, play, audience } = performance
    const { member } = this
    const { host, settings } = member.room
    // A host that is not in charge cannot call the last lesson off, but must not inherit its settings.
    if (this.unfinished) void this.restore(this.unfinished.before)
    const before = Object.fromEntries(
      Object.entries(settings.current.options).filter(([key]) => isLabOption(key)),
    )
    let lines: string[] = []
    const show = (now: Pick<ActProgress, 'status' | 'before' | 'epoch'>): void =>
      void host.setClassState(LessonProgress, [{ lab, act, lines, ...now }])
    const showPlaying = (): void =>
      show({ status: 'playing', before, epoch: settings.epochOf(lab) })
    const say = (line: string): void => {
      lines.push(line)
      showPlaying()
    }
    let seed = performance.variant
    const variant = (): number => (seed ??= drawVariant(member.life))
    return this.onStage(lab, async (newStage) => {
      show({ status: 'playing', before })
      let phonesLock = !this.casting.mostAreAwake
      for (let restarts = 0, furthest = 0; ; restarts++) {
        // Where phones lock, a lesson by hand takes the class in only once it has to decide.
        const withEveryone = performance.kind === 'by hand' && (audience?.isDeciding || !phonesLock)
        const players = await this.prepare(performance, newStage(), withEveryone)
        lines = []
        showPlaying()
        audience?.onStart()
        const stage = newStage({ say, audience, tabs, players, variant })
        const startedAt = member.life.now()
        try {
          await stage.wait(RESET_MS)
          const sentence = await play(stage)
          const scene = audience && (await stage.record())
          await stage.undo()
          await stage.host.cohort.host.liftFaults()
          await stage.wait(0)
          lines.push(sentence)
          show({ status: 'done' })
          return { sentence, scene }
        } catch (error) {
          // Cleaning up waits for any phone that froze without a word. The others can wake meanwhile.
          if (this.casting.missesPhones(performance)) audience?.awaitPhones(true)
          await stage.undo()
          if (lines.length > furthest) [restarts, furthest] = [0, lines.length]
          if (audience && member.life.now() - startedAt > WATCHED_MS) restarts = 0
          // Phones may lock any number of times, and that says nothing against the lesson.
          if (this.casting.hasSleeper(players)) {
            ;[restarts, phonesLock] = [0, true]
            continue
          }
          const lostTab = audience && stage.tabs.some(({ id }) => !member.roster.isPresent(id))
          if (restarts >= MOST_RESTARTS || !(error instanceof RoomChanged || lostTab)) throw error
        }
      }
    })
  }

  /** Returns the tabs that are to play. */
  private async prepare(
    performance: Performance,
    stage: RunningStage,
    withEveryone: boolean,
  ): Promise<PeerId[]> {
    const { lab } = performance
    const own = stage.host.cohort
    await stage.wait(0)
    await stage.undo()
    await own.host.liftFaults()
    let players: PeerId[] | undefined
    while (!players) players = await this.gather(performance, stage, withEveryone)
    // Before the reset, since whatever a tab does after it counts towards this run's checks.
    await this.syllabus.teachingOf(lab).safeguardsOn(own)
    await own.host.resetLab(lab)
    await stage.wait(0)
    return players
  }

  /** Waits until the players share a view. Returns undefined if it has to wait for phones first. */
  private async gather(
    performance: Performance,
    stage: RunningStage,
    withEveryone: boolean,
  ): Promise<PeerId[] | undefined> {
    const { id, roster, room, membership } = this.member
    const { tabs, audience } = performance
    let players: PeerId[] = []
    const outcome = await stage.until('every tab to be in one view', async () => {
      // A tab may have gone, or fallen asleep, since the lesson was asked for.
      this.requireTabs(tabs, Boolean(audience))
      const order = audience?.order() ?? [id, ...roster.others()]
      players = withEveryone ? order : this.casting.choose(order, performance)
      const gathered = this.casting.gather(players, performance)
      const votersAsleep =
        !membership.hasMajority() &&
        room.statuses.asleep().some((tab) => membership.voters.includes(tab))
      const needsPhones = players.length < tabs || votersAsleep
      audience?.awaitPhones(needsPhones || (withEveryone && this.casting.missesPhones(performance)))
      return audience && needsPhones ? 'asleep' : gathered && 'gathered'
    })
    if (outcome === 'gathered') return players
    await stage.wait(ASLEEP_POLL_MS)
    return undefined
  }

  /** Only a host that is in charge does this, or it might undo what the class has done since. */
  async callOff(cause: string): Promise<void> {
    const { member, unfinished } = this
    const { host, settings } = member.room
    if (this.goesOnAfter(cause)) return
    const now = member.life.now()
    this.putOffAt = unfinished ? (this.putOffAt ?? now) : undefined
    if (!unfinished || !member.room.sync.inCharge) return
    const { lab, act, lines, before, epoch } = unfinished
    const late = now - (this.putOffAt ?? now) > LATE_MS
    const reset = epoch === settings.epochOf(lab) && !late
    this.putOffAt = undefined
    await this.onStage(lab, async (newStage) => {
      const stage = newStage()
      const own = stage.host.cohort
      await Promise.all([liftFaults(member), this.restore(before)])
      await this.syllabus.teachingOf(lab).safeguardsOn(own)
      // Tabs may still hold locks or wrong clocks for the script.
      if (reset) await own.host.resetLab(lab)
      await stage.wait(0)
      const last = reset ? `${cause} The lab was reset.` : cause
      await host.setClassState(LessonProgress, [
        { lab, act, status: 'failed', lines: [...lines, last] },
      ])
    })
  }

  /** Puts the labs' options back as they were before a lesson. */
  private restore(before: ActProgress['before'] = {}): Promise<void> {
    const { host, settings } = this.member.room
    const keys = Object.keys(settings.current.options).filter(isLabOption)
    const options = Object.fromEntries(keys.map((key) => [key, before[key] ?? null]))
    return host.change('call off a lesson', { options })
  }

  /** Once interrupted, every use of the stage throws, so that the script gives no further order. */
  private async onStage<T>(lab: string, work: (newStage: NewStage) => Promise<T>): Promise<T> {
    const { member } = this
    let stoppedBy: string | undefined
    let stopListening = (): void => undefined
    const interrupted = new Promise<never>((_, reject) => {
      stopListening = this.interrupted.on((cause) => reject(new Error((stoppedBy = cause))))
    })
    const requireRunning = (): void => {
      member.roster.noticeSleep()
      if (stoppedBy) throw new Error(stoppedBy)
    }
    const { isHousekeeping } = this.syllabus
    const alone = { say: () => undefined, tabs: 0, players: [member.id], variant: () => 0 }
    const newStage: NewStage = (act = alone) =>
      stageFor(member, { ...act, lab, isHousekeeping, requireRunning })
    this.busy = true
    try {
      return await Promise.race([interrupted, work(newStage)])
    } finally {
      stoppedBy ??= CALLED_OFF
      stopListening()
      this.busy = false
    }
  }
}

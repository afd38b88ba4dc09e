// A seat's new tab says goodbye for the earlier ones.
//
// Idea:    a browser may end a tab without warning, and the room then counts its vote as missing.
//          So each tab stores what its goodbye would say, and its successor says it.
// Assumes: that the earlier tab takes no further step once its work has been taken over.
// Cost:    one message to each tab, if the earlier tab said no goodbye or not everyone heard it.

import * as v from 'valibot'
import { Count, Finite, PeerId, Profile } from '../../protocol/basics'
import { History, Predecessor, type Goodbye } from '../../protocol/views'
import type { Environment } from '../environment'
import type { Membership } from '../views/membership'
import { latestPrimary, NO_HISTORY, primariesOf, votersOf } from '../views/quorum'
import { HESITATE_MS, SUSPECT_MS } from '../views/timing'
import type { Roster } from '../room/roster'
import { fromAnyone, type WatchLane } from '../room/watch-lane'
import type { Keeper, KeptHandle } from './keeper'

const LIVES_KEPT = 3
/** A tab that comes this soon after the last one's goodbye takes the room to be as that one left it. */
const RELOAD_MS = 15_000

/** How long the first tab back in an empty room waits for the others, who may have later work. */
const RETURN_MS = 4_000

const Life = v.object({ id: PeerId, history: History, saidGoodbyeAt: v.optional(Finite) })
type Life = v.InferOutput<typeof Life>
const Lives = v.object({
  lives: v.array(Life),
  highestView: Count,
  lastMajority: Count,
  sleepers: v.array(v.tuple([Profile, Count])),
})

const Succeeds = fromAnyone('succeeds', { predecessors: v.array(Predecessor) })

export interface PredecessorPorts {
  lane: WatchLane
  dismiss(tab: PeerId, goodbye: Goodbye): void
  hasLeft(): boolean
  /** The teacher has chosen to go on from this browser's work. */
  takesUp: boolean
}

const membersOf = (history: History): PeerId[] =>
  primariesOf(history).flatMap(({ members }) => members)

const wasOnlyVoter = ({ id, history }: Life): boolean =>
  history.formed !== null &&
  primariesOf(history).every((view) => votersOf(view, history).join() === id)

/** With every known voter gone, only such a history can tell of the views that followed them. */
function wentOnAfterLastVoter(theirs: History, known: History): boolean {
  const voters = primariesOf(known).flatMap((view) => votersOf(view, known))
  return (
    known.formed !== null && voters.length === 0 && latestPrimary(theirs) > latestPrimary(known)
  )
}

/** The last few that had a vote, and the last few of all: others may count a tab that never heard so. */
function worthKeeping(lives: Life[]): Life[] {
  const voters = lives.filter(({ id, history }) => membersOf(history).includes(id))
  const kept = [...voters.slice(-LIVES_KEPT), ...lives.slice(-LIVES_KEPT)]
  return lives.filter((life) => kept.includes(life))
}

export class Predecessors {
  /** Call this whenever the tab's history may have changed. */
  readonly changed: KeptHandle<unknown>['changed']
  private readonly lives: Life[]
  private readonly startedAt: number
  /** The last tab's life, and whom it knew to be asleep, if it has only just ended. */
  private readonly justEnded?: Life & { sleepers: [Profile, number][] }

  constructor(
    keeper: Keeper,
    private readonly membership: Membership,
    private readonly roster: Roster,
    private readonly env: Environment,
    private readonly ports: PredecessorPorts,
  ) {
    const { copy, changed } = keeper.keep('room.lives', { schema: Lives, policy: 'own' }, () => {
      const saidGoodbyeAt = ports.hasLeft() ? env.now() : undefined
      const own = { id: roster.self.id, history: membership.history, saidGoodbyeAt }
      const lives = [...worthKeeping(this.lives), own]
      const { highestViewNumber: highestView, lastMajority } = membership
      const sleepers = [...roster.sleepers].flatMap(([id, viewNumber]): [Profile, number][] => {
        const profile = roster.profile(id)
        return profile ? [[profile, viewNumber]] : []
      })
      return { lives, highestView, lastMajority, sleepers }
    })
    this.changed = changed
    this.lives = copy?.lives ?? []
    this.startedAt = env.now()
    const last = this.lives.at(-1)
    if (copy && last?.saidGoodbyeAt && this.startedAt - last.saidGoodbyeAt < RELOAD_MS)
      this.justEnded = { ...last, sleepers: copy.sleepers }
    if (copy) membership.succeed(copy.highestView, copy.lastMajority)
    ports.lane.on(Succeeds, ({ predecessors }, from) => this.onGoodbyes(from, predecessors))
  }

  get ids(): PeerId[] {
    return this.lives.map(({ id }) => id)
  }

  start(): void {
    const { roster, justEnded } = this
    // The others may list this tab in a view before it has accepted any.
    this.changed()
    // The server may still list a tab that was frozen, and this one must not wait for it.
    this.onGoodbyes(roster.self.id, this.goodbyesOf(this.silent))
    for (const [profile, viewNumber] of justEnded?.sleepers ?? []) {
      roster.onAsleep(profile.id, viewNumber)
      roster.introduce(profile)
    }
    // No other tab knows of the views that it had alone, so this one goes on from them.
    const last = this.lives.at(-1)
    if (last && wasOnlyVoter(last) && (justEnded || roster.others().length === 0))
      this.ports.dismiss(last.id, { history: last.history, leases: [] })
  }

  /**
   * When the last voter leaves, the room usually waits for every tab that the server lists. That
   * would stop a class whose teacher reloads while all phones are locked. Only while one of them
   * still sleeps is it sure that the others have not gone on meanwhile.
   */
  succeedsOnlyVoter({ formed }: History): boolean {
    const { justEnded } = this
    // A phone that has woken needs a moment to be heard.
    if (this.env.now() - this.startedAt < HESITATE_MS) return false
    if (!justEnded || !wasOnlyVoter(justEnded)) return false
    const oneSleepsOn = justEnded.sleepers.some(([{ id }]) => this.roster.isAsleep(id))
    return oneSleepsOn && formed?.number === justEnded.history.formed?.number
  }

  /**
   * The other tabs that took the seat of a voter who had left. One of them may have gone on alone
   * while this tab slept, so the room waits for it even if the server no longer lists it.
   */
  successorsOfVoters(history: History): PeerId[] {
    const seatOf = (id: PeerId): string | undefined => this.roster.profile(id)?.seat
    const seats = history.departed.map(seatOf)
    const isSuccessor = (id: PeerId): boolean =>
      seats.includes(seatOf(id)) && !membersOf(history).includes(id)
    return [...this.roster.others(), ...this.roster.absent()].filter(isSuccessor)
  }

  /** Whether these tabs are too few to go on with no voter left, as when everyone reloads. */
  awaitsOthers(members: readonly PeerId[], history: History): boolean {
    // The others must first hear of the later views that an earlier tab of this seat was in.
    if (this.lives.some((life) => wentOnAfterLastVoter(life.history, history))) return true
    if (history.formed) return this.successorsOfVoters(history).some((id) => !members.includes(id))
    const before = this.lives.at(-1)?.history
    if (!before?.formed || this.ports.takesUp) return false
    const isEarly = this.env.now() - this.startedAt < RETURN_MS
    return isEarly && members.length < votersOf(before.formed, before).length
  }

  greet(peer: PeerId): void {
    this.sayGoodbyes([peer], this.silent)
  }

  /** Says it again if the room still counts an earlier tab's vote, or lacks its views. */
  review(): void {
    const due = this.lives.filter(({ id, history }) => this.isNews(id, history))
    this.sayGoodbyes(this.roster.everyone(), due)
  }

  private sayGoodbyes(to: PeerId[], lives: Life[]): void {
    if (lives.length > 0)
      this.ports.lane.send(to, Succeeds, { predecessors: this.goodbyesOf(lives) })
  }

  private onGoodbyes(from: PeerId, predecessors: Predecessor[]): void {
    const { roster } = this
    for (const { id, goodbye } of predecessors) {
      const [earlier, later] = [roster.profile(id), roster.profile(from)]
      if (id === roster.self.id || (earlier && earlier.seat !== later?.seat)) continue
      // The history of a tab that has no vote here may be from before the room began again.
      if (this.isNews(id, goodbye.history)) this.ports.dismiss(id, goodbye)
      else if (earlier && !roster.isDismissed(id))
        this.ports.dismiss(id, { history: NO_HISTORY, leases: [] })
    }
  }

  private get silent(): Life[] {
    return this.lives.filter(({ saidGoodbyeAt }) => !saidGoodbyeAt)
  }

  private isNews(id: PeerId, theirs: History): boolean {
    const { history } = this.membership
    const isCounted = membersOf(history).includes(id) && !history.departed.includes(id)
    return isCounted || wentOnAfterLastVoter(theirs, history)
  }

  /** What leases it gave is not stored, so they are taken to be the longest that it could give. */
  private goodbyesOf(lives: Life[]): Predecessor[] {
    const endsAt = this.startedAt + this.roster.timeouts.scale(SUSPECT_MS)
    const ms = Math.ceil(endsAt - this.env.now())
    return lives.map(({ id, history }) => {
      const leftMs = Object.fromEntries(membersOf(history).map((holder) => [holder, ms]))
      return { id, goodbye: { history, leases: ms > 0 ? [{ leftMs }] : [] } }
    })
  }
}

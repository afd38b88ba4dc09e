import type { PeerId } from '../../protocol/basics'
import type { Member } from '../../runtime/member'
import { Troupe } from '../../runtime/room/troupe'
import { Signal } from '../../runtime/signal'
import type { Beat, Scene, Turn } from './beat'
import type { BeatList } from './beat-list'

/** How long a student whose turn it is has to reload, before the role goes to another. */
const RELOAD_MS = 5_000

/** Most algorithms start afresh in a new view, so the messages that a script holds become stale. */
export class RoomChanged extends Error {
  constructor() {
    super('Tabs kept coming and going, so the lesson could not go on.')
  }
}

/**
 * Shows one act to the class. If the act has to start again, it runs unseen through the beats and
 * turns that the class has had already.
 */
export class Audience {
  /** How many beats, turns and rounds of decisions this run of the act has got through. */
  private passed = 0
  /** The latest beat of a run that the class has not seen any of. */
  private unseen?: Beat
  /** The last round of decisions that was put off, to take in phones that had woken. */
  private joinedAt?: number
  private readonly seats: string[]

  /** `students` are in the order in which they are to get roles. */
  constructor(
    private readonly member: Member,
    private readonly beats: BeatList,
    private readonly heading: string,
    students: PeerId[],
  ) {
    this.seats = students.map((id) => this.seatOf(id))
  }

  /** Whether the act has come to a round of decisions, in which every student has a part. */
  get isDeciding(): boolean {
    return this.beats.place.deciding ?? false
  }

  onStart(): void {
    this.passed = 0
  }

  /** Says whether the students should wake their phones while the act is made ready. */
  awaitPhones(waiting: boolean): void {
    const awaits = waiting ? 'phones' : 'tabs'
    if (awaits !== this.beats.awaits) this.beats.showWaitingFor(awaits)
  }

  /** Every open tab, in the order in which they get roles. */
  order(): PeerId[] {
    const { id, roster } = this.member
    // Roles go by seat, so that a student who has reloaded keeps theirs.
    const bySeat = new Map(roster.everyone().map((other) => [this.seatOf(other), other]))
    const staying = this.seats.flatMap((seat) => bySeat.get(seat) ?? [])
    return [...new Set([...staying, ...roster.others(), id])]
  }

  async beat(sentence: string, scene: Scene): Promise<void> {
    const beat = { heading: this.heading, sentence, scene }
    if (this.passed++ < this.seen) return void (this.unseen = beat)
    this.countSeen()
    const rerun = this.unseen !== undefined
    this.unseen = undefined
    await this.beats.show({ ...beat, rerun })
  }

  async turn(turn: Omit<Turn, 'number'>): Promise<void> {
    if (this.passed++ < this.seen) return
    const { roster, room, life } = this.member
    if (!roster.isPresent(turn.tab)) throw new RoomChanged()
    if (this.standsIn(turn.tab)) return this.countSeen()
    this.showUnseen()
    const number = room.settings.current.revision + 1
    const over = new Signal()
    let gone = false
    const giveUp = (): void => {
      gone = true
      over.emit()
    }
    const stops = [
      room.answers.came.on((from, { kind, to }) => {
        if (from === turn.tab && kind === 'turn' && to === number) over.emit()
      }),
      roster.vanished.on((id) => {
        if (id !== turn.tab) return
        stops.push(life.after(room.statuses.asleep().includes(id) ? 0 : RELOAD_MS, giveUp))
      }),
    ]
    await this.beats.waitFor('turn', [over, this.beats.advanced], { ...turn, number })
    stops.forEach((stop) => stop())
    if (gone || !roster.isPresent(turn.tab)) throw new RoomChanged()
    this.countSeen()
  }

  /** Students decide while `work` runs. Its argument says if the teacher has cut that short. */
  async decisions(work: (cutShort: () => boolean) => Promise<void>): Promise<void> {
    if (this.passed++ < this.seen) return work(() => true)
    this.beats.reach({ deciding: true })
    if (this.joinedAt !== this.seen && this.someHaveWoken) {
      this.joinedAt = this.seen
      throw new RoomChanged()
    }
    let cutShort = false
    const stop = this.beats.advanced.on(() => (cutShort = true))
    this.showUnseen()
    this.beats.showWaitingFor('decisions')
    try {
      await work(() => cutShort)
      if (!cutShort && this.someHaveWoken) throw new RoomChanged()
      this.countSeen()
    } finally {
      stop()
      this.beats.showWaitingFor('tabs')
    }
  }

  /** How many beats, turns and rounds of decisions the class has had. */
  private get seen(): number {
    return this.beats.place.seen
  }

  private countSeen(): void {
    this.beats.reach({ seen: this.seen + 1 })
  }

  /** The teacher's tab may have a role to spare a phone. Her Next was enough, so it has no turns. */
  private standsIn(tab: PeerId): boolean {
    const { member } = this
    return tab === member.id && !member.roster.self.group && member.classState(Troupe) !== null
  }

  /** In a lesson by hand they are taken in before and after a round, so as to interrupt nobody. */
  private get someHaveWoken(): boolean {
    const { roster, room } = this.member
    return roster.others().some((id) => room.settings.sitsOut(id))
  }

  /** The beat on the wall is from the run before, and may name tabs that have gone. */
  private showUnseen(): void {
    if (this.unseen) this.beats.replaceLatest({ ...this.unseen, rerun: true })
    this.unseen = undefined
  }

  private seatOf(id: PeerId): string {
    return this.member.roster.profile(id)?.seat ?? id
  }
}

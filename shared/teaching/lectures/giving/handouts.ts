// The steps that have been shown, and their pictures, at every tab.
//
// Idea:    the class state lists their ids. A tab asks its host for what it lacks, a piece at a
//          time, and a group's host asks the teacher. So a latecomer is served as anyone else.
// Assumes: that the teacher's tab adds nothing here before it has been shown.

import { groupBy } from '../../../helpers/collections'
import { HandoutPiece, PIECE_CHARS, Want } from '../../../protocol/lecture'
import type { Students } from '../../../protocol/breakout'
import { decode, match } from '../../../protocol/decode'
import type { Member } from '../../../runtime/member'
import { fromAnyone, fromHost } from '../../../runtime/room/watch-lane'
import { Signal } from '../../../runtime/signal'
import { LECTURE_LIMITS, picturesOf, PictureUrl, Step, type Lecture } from '../lecture'
import type { GroupLine } from './group-line'
import { ShownStep } from './shown'

const Wanted = fromAnyone('handout?', Want.entries, { unseen: true, needsLabs: true })
const Given = fromHost('handout', HandoutPiece.entries, { unseen: true })

/** Small, since the teacher's next click waits behind a piece on each link. */
const ROOM_PIECE_CHARS = 48_000
const MOST_CHARS = LECTURE_LIMITS.pictureBytes * 1.5
const PATIENCE_MS = 5_000

export class Handouts {
  /** What a group's host is asking of the teacher. It goes with the tab's progress. */
  wantedOfTeacher?: Want
  readonly askedTeacher = new Signal()
  /** Data URLs, by id. A new object whenever one is added. */
  pictures: Record<string, string> = {}
  private readonly steps = new Map<string, Step>()
  private readonly begun = new Map<string, string>()
  /** What the host did not have when it was asked in the last second. */
  private readonly lacking = new Set<string>()
  private asked?: { want: Want; at: number }
  private requests = 0
  private run?: number
  /** At the teacher: the number of the last request that each tab has had answered. */
  private served = new Map<string, number>()

  constructor(
    private readonly member: Member,
    private readonly line?: GroupLine,
  ) {
    const { watchLane, roster, room } = member
    watchLane.on(Wanted, (want, from) =>
      watchLane.send(from, Given, this.pieceFor(want, ROOM_PIECE_CHARS)),
    )
    watchLane.on(Given, (piece) => this.onPiece(piece))
    line?.pieceCame.on((piece) => this.onPiece(piece))
    line?.studentsCame.on((students) => this.serveGroups(students))
    room.settings.changed.on(() => this.askForNext())
    roster.hostChanged.on(() => (this.asked = undefined))
    room.review.on(() => {
      if (member.life.now() - (this.asked?.at ?? 0) > PATIENCE_MS) this.asked = undefined
      this.lacking.clear()
      this.askForNext()
    })
  }

  add(id: string, step: Step, pictures: Lecture['pictures']): void {
    this.steps.set(id, step)
    const added = picturesOf(step).filter((one) => pictures[one] && !this.pictures[one])
    for (const one of added) this.pictures = { ...this.pictures, [one]: pictures[one] ?? '' }
  }

  /** The steps that this tab has, in the lecture's order. */
  get stepsSoFar(): Step[] {
    const { handouts = [] } = this.member.classState(ShownStep) ?? {}
    return handouts.flatMap((id) => this.steps.get(id ?? '') ?? [])
  }

  /** The ids that this tab lacks, those for the screen first. */
  missing(): string[] {
    const shown = this.member.classState(ShownStep)
    if (!shown) return []
    const lacks = (picture: string): boolean => !Object.hasOwn(this.pictures, picture)
    return [
      ...picturesOf(shown.step).filter(lacks),
      ...shown.handouts.flatMap((id) => (id === null || this.steps.has(id) ? [] : id)),
      ...this.stepsSoFar.flatMap(picturesOf).filter(lacks),
    ]
  }

  private askForNext(): void {
    const { roster, watchLane, life } = this.member
    const shown = this.member.classState(ShownStep)
    if (!shown || roster.self.guest) return
    const current = shown.handouts[shown.number - 1]
    if (current) this.steps.set(current, shown.step)
    if (shown.run !== this.run) this.forgetAllBut(shown.handouts)
    this.run = shown.run
    if (this.asked || (roster.isHost && !roster.self.group)) return
    const id = this.missing().find((one) => !this.lacking.has(one))
    if (id === undefined) return
    const want = { id, from: this.begun.get(id)?.length ?? 0, number: ++this.requests }
    this.asked = { want, at: life.now() }
    if (!roster.isHost) return watchLane.send(roster.host, Wanted, want)
    this.wantedOfTeacher = want
    this.askedTeacher.emit()
  }

  private forgetAllBut(ids: (string | null)[]): void {
    for (const id of this.steps.keys()) if (!ids.includes(id)) this.steps.delete(id)
    const used = [...this.steps.values()].flatMap(picturesOf)
    const kept = Object.entries(this.pictures).filter(([id]) => used.includes(id))
    this.pictures = Object.fromEntries(kept)
    this.begun.clear()
  }

  private onPiece({ id, from, total, text }: HandoutPiece): void {
    if (id !== this.asked?.want.id || from !== this.asked.want.from) return
    this.asked = this.wantedOfTeacher = undefined
    const whole = (this.begun.get(id) ?? '') + text
    if (!text || total > MOST_CHARS) this.lacking.add(id)
    else if (whole.length < total) this.begun.set(id, whole)
    else {
      this.begun.delete(id)
      const step = match(PictureUrl, whole) ? undefined : decode(Step, whole)
      if (step) this.steps.set(id, step)
      else if (match(PictureUrl, whole)) this.pictures = { ...this.pictures, [id]: whole }
      else this.lacking.add(id)
      this.member.changed.emit()
    }
    this.askForNext()
  }

  private pieceFor({ id, from }: Want, chars: number): HandoutPiece {
    const picture = Object.hasOwn(this.pictures, id) ? this.pictures[id] : undefined
    const whole = picture ?? JSON.stringify(this.steps.get(id)) ?? ''
    return { id, from, total: whole.length, text: whole.slice(from, from + chars) }
  }

  /** Groups that want the same piece get it in one message to the server. */
  private serveGroups(students: Students): void {
    const wants = students.flatMap(({ profile, progress }) =>
      progress?.want ? { tab: profile.id, ...progress.want } : [],
    )
    const due = wants.filter(({ tab, number }) => this.served.get(tab) !== number)
    this.served = new Map(wants.map(({ tab, number }) => [tab, number]))
    for (const alike of groupBy(due, ({ id, from }) => `${id} ${from}`).values()) {
      const tabs = alike.map(({ tab }) => tab)
      if (alike[0]) this.line?.handOut(tabs, this.pieceFor(alike[0], PIECE_CHARS))
    }
  }
}

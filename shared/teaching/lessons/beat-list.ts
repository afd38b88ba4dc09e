import type { Member } from '../../runtime/member'
import { Signal } from '../../runtime/signal'
import { ShownBeat, type Beat, type Place, type Shown, type Turn } from './beat'

/** The beats of one lesson so far, and the teacher's place among them. */
export class BeatList {
  /** The teacher has pressed Next on the latest beat. */
  readonly advanced = new Signal()
  closed = false
  awaits: Shown['awaits'] = 'tabs'
  private readonly beats: Beat[] = []
  private readonly run: number
  /** Back goes no further than this, since the beats before it were another host's. */
  private first = 1
  private number = 0
  private turn?: Turn

  constructor(
    private readonly member: Member,
    private readonly lab: string,
    private readonly lesson: string,
    public place: Place,
    run = member.room.settings.current.revision,
  ) {
    this.run = run
  }

  /** Goes on from a beat that another host has left on the screens. */
  async takeUp({ beat, number, recorded, awaits }: Shown): Promise<void> {
    this.beats[number - 1] = beat
    this.first = this.number = number
    if (awaits === 'teacher' || awaits === 'end') await this.waitFor(awaits, [this.advanced])
    else if (number < recorded) await this.waitFor('teacher', [this.advanced])
    else this.showWaitingFor('tabs')
  }

  reach(place: Partial<Place>): void {
    this.place = { ...this.place, ...place }
  }

  add(beat: Beat): void {
    this.number = this.beats.push(beat)
  }

  replaceLatest(beat: Beat): void {
    this.beats[this.beats.length - 1] = beat
  }

  /** Shows the beat until the teacher moves on. */
  async show(beat: Beat, awaits: 'teacher' | 'end' = 'teacher'): Promise<void> {
    this.add(beat)
    await this.waitFor(awaits, [this.advanced])
  }

  /** Resolves when any of the signals fires. It never does once the lesson is closed. */
  async waitFor(awaits: Shown['awaits'], signals: Signal[], turn?: Turn): Promise<void> {
    await new Promise<void>((resolve) => {
      const stops = signals.map((signal) =>
        signal.on(() => {
          stops.forEach((stop) => stop())
          if (!this.closed) resolve()
        }),
      )
      this.showWaitingFor(awaits, turn)
    })
    this.showWaitingFor('tabs')
  }

  showWaitingFor(awaits: Shown['awaits'], turn?: Turn): void {
    this.awaits = awaits
    this.turn = turn
    this.share()
  }

  next(): void {
    if (this.number === this.beats.length) return this.advanced.emit()
    this.number++
    this.share()
  }

  back(): void {
    this.number = Math.max(this.first, this.number - 1)
    this.share()
  }

  private share(): void {
    const { member, lab, lesson, run, beats, number, awaits, turn } = this
    const beat = beats[number - 1]
    if (!beat || this.closed || !member.room.host.isHost) return
    const shown = { lab, lesson, run, beat, number, recorded: beats.length, awaits, turn }
    const place = member.roster.self.group && this.place
    void member.room.host.setClassState(ShownBeat, { ...shown, ...(place && { place }) })
  }
}

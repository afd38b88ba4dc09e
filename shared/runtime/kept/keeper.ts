// The one owner of all work that outlives a tab.
//
// Idea:    whatever is kept says when it may have changed, and a copy goes into the browser's
//          storage, stamped with its room and epoch. The seat's next tab is handed the copies
//          that fit where it is, however this tab came to an end.
// Assumes: that a tab is not killed in the middle of a step. A copy that nobody else has is stored
//          at the end of the step that changed it, and so before anyone can have acted on it.

import { nextStamp } from '../../helpers/stamps'
import type { Placement } from '../../protocol/basics'
import { decode } from '../../protocol/decode'
import { ANY_PLACE, keyOf, placeOf, WHOLE_CLASS, type StoredCopy } from '../../protocol/stored-copy'
import type { Cancel, Environment } from '../environment'
import { Signal } from '../signal'
import type { Kept } from './kept'

/** A larger copy of the room's work costs too much to store at every step. */
const SMALL_COPY_CHARS = 20_000
const LEAST_GAP_MS = 1_000
const CHARS_PER_GAP_MS = 500
/** A reset may yet be undone, so the copies from before the latest few resets stay. */
const OTHER_EPOCHS = { own: 6, shared: 2 }

/** One seat's share of a browser's storage. */
export interface SeatStorage {
  /** What the seat's earlier tabs stored. It may list several versions of a copy. */
  readonly found: readonly StoredCopy[]
  /** An urgent copy must be safe even if the page ends the next moment. */
  write(key: string, json: string, urgent: boolean): void
  remove(key: string): void
  /** Runs the action when the present step has ended, before anything else can happen. */
  afterStep(action: () => void): void
  /** True once a later tab has taken this work, so that this one may no longer act on it. */
  isTakenOver(): boolean
}

export interface KeptHandle<S> {
  /** The copy that was stored last, if there is one. */
  readonly copy: S | undefined
  /** Call this when the work may have changed. */
  changed(): void
  /** For work that must be safe before a message tells of it. */
  storeNow(): void
}

type Entry = Pick<StoredCopy, 'place' | 'name' | 'epoch' | 'storedAt'> & { json: string }

interface Work {
  entry: Entry
  shared: boolean
  copyOf(): unknown
  cancelWait?: Cancel
}

export class Keeper {
  /** The names of stored copies that fitted no schema, and so could not be handed back. */
  unreadable: string[] = []
  readonly stored = new Signal<[{ name: string; epoch: number; json: string }]>()
  private readonly place: string
  private readonly entries = new Map<string, Entry>()
  private readonly unstored = new Set<Work>()
  private closed = false

  /** `isThrifty` says that other tabs of this machine store the room's work too. */
  constructor(
    private readonly storage: SeatStorage,
    group: Placement | undefined,
    private readonly env: Environment,
    private readonly isThrifty: () => boolean,
  ) {
    this.place = placeOf(group)
    const isOver = (place: string): boolean =>
      ![ANY_PLACE, WHOLE_CLASS].includes(place) && !place.startsWith(`${group?.plan} `)
    for (const copy of storage.found.toSorted((a, b) => a.storedAt - b.storedAt)) {
      const { place, name, epoch, storedAt, state } = copy
      const entry = { place, name, epoch, storedAt, json: JSON.stringify(state) ?? '' }
      // A group's work ends with the groups.
      if (isOver(place)) storage.remove(keyOf(copy))
      else this.entries.set(keyOf(copy), entry)
    }
  }

  get isTakenOver(): boolean {
    return this.storage.isTakenOver()
  }

  /** Whether any run of that work, from that epoch on, has a copy for this room. */
  has(name: string, fromEpoch = 0): boolean {
    return this.runsOf(name, this.place).some(({ epoch }) => epoch >= fromEpoch)
  }

  /** The names of the stored work that begin like this. */
  namesFrom(prefix: string): string[] {
    const names = [...this.entries.values()].map(({ name }) => name)
    return [...new Set(names.filter((name) => name.startsWith(prefix)))]
  }

  /** `copyOf` gives the work as it stands, or undefined while there is nothing to keep. */
  keep<S>(name: string, kept: Kept<S>, copyOf: () => S | undefined, epoch = 0): KeptHandle<S> {
    const place = kept.policy === 'personal' ? ANY_PLACE : this.place
    const stamp = { place, name, epoch }
    const entry = this.entries.get(keyOf(stamp)) ?? { ...stamp, storedAt: 0, json: '' }
    const copy = entry.json ? decode(kept.schema, entry.json) : undefined
    if (entry.json && copy === undefined) this.unreadable.push(name)
    const work = { entry, copyOf, shared: kept.policy === 'merge' || kept.policy === 'reconcile' }
    const storeNow = (): void => {
      this.onChanged(work)
      this.store(work, true)
    }
    return { copy, changed: () => this.onChanged(work), storeNow }
  }

  /** Stores all that has changed, because the page may be about to end. */
  flush(): void {
    for (const work of this.unstored) this.store(work, true)
  }

  close(): void {
    this.flush()
    this.closed = true
  }

  private onChanged(work: Work): void {
    if (this.closed || this.unstored.has(work)) return
    this.unstored.add(work)
    const { length } = work.entry.json
    if (work.shared && (length > SMALL_COPY_CHARS || this.isThrifty())) {
      const gapMs = Math.max(LEAST_GAP_MS, length / CHARS_PER_GAP_MS)
      const waitMs = Math.min(gapMs, work.entry.storedAt + gapMs - this.env.now())
      work.cancelWait = this.env.after(Math.max(0, waitMs), () => this.store(work, false))
    } else this.storage.afterStep(() => this.store(work, true))
  }

  private store(work: Work, urgent: boolean): void {
    work.cancelWait?.()
    if (!this.unstored.delete(work) || this.isTakenOver) return
    const { entry } = work
    const json = JSON.stringify(work.copyOf())
    if (json === undefined || json === entry.json) return
    entry.json = json
    entry.storedAt = nextStamp(entry.storedAt, this.env.now())
    const { place, name, epoch, storedAt } = entry
    const stamp = JSON.stringify({ version: 1, name, place, epoch, storedAt })
    this.storage.write(keyOf(entry), `${stamp.slice(0, -1)},"state":${json}}`, urgent)
    if (!this.entries.has(keyOf(entry))) this.addRun(work)
    this.stored.emit(entry)
  }

  private addRun({ entry, shared }: Work): void {
    const others = this.runsOf(entry.name, entry.place).sort((a, b) => b.epoch - a.epoch)
    for (const old of others.slice(shared ? OTHER_EPOCHS.shared : OTHER_EPOCHS.own)) {
      this.entries.delete(keyOf(old))
      this.storage.remove(keyOf(old))
      // If its lab's reset is undone after all, the next change stores it again.
      old.json = ''
    }
    this.entries.set(keyOf(entry), entry)
  }

  private runsOf(name: string, place: string): Entry[] {
    return [...this.entries.values()].filter((one) => one.name === name && one.place === place)
  }
}

// A server's stable storage. It also tells the checks what becomes of each entry.

import { hashKey, keyToHex } from '../../helpers/key-ring'
import type { NoteType } from '../../protocol/trace'
import type { RoomNode } from '../../runtime/algorithm'
import { Appended, Erased, type AboutEntry } from './notes'
import type { Stored } from './schemas'
import { ENTRIES_PER_MESSAGE, FIRST_BOOT } from './textbook/raft'
import { termAt } from './textbook/rules'

const DIGEST_CHARS = 12

export class Disk {
  /** Replaced at each change, and never altered. */
  stored: Stored = FIRST_BOOT
  /** Of the first entry, of the first two, and so on, as far as they have been needed. */
  private readonly digests: string[] = []

  constructor(private readonly node: Pick<RoomNode<never>, 'note' | 'storeNow'>) {}

  store(changes: Partial<Stored>): void {
    const before = this.stored
    const next = { ...before, ...changes }
    const hasSameVote = next.currentTerm === before.currentTerm && next.votedFor === before.votedFor
    if (hasSameVote && next.log === before.log) return

    const firstNew = next.log.findIndex(({ term }, i) => term !== before.log[i]?.term)
    const kept = firstNew < 0 ? next.log.length : firstNew
    this.noteAfter(kept, Erased)
    this.digests.splice(kept)
    this.stored = next
    this.node.storeNow()
    this.noteAfter(kept, Appended)
  }

  note(type: NoteType<AboutEntry>, index: number): void {
    const { log, currentTerm: inTerm } = this.stored
    this.node.note(type, { index, term: termAt(log, index), digest: this.digest(index), inTerm })
  }

  private noteAfter(kept: number, type: NoteType<AboutEntry>): void {
    const last = Math.min(this.stored.log.length, kept + ENTRIES_PER_MESSAGE)
    for (let index = kept + 1; index <= last; index++) this.note(type, index)
  }

  private digest(index: number): string {
    const { digests } = this
    for (const { term, command } of this.stored.log.slice(digests.length, index)) {
      const text = [digests.at(-1), term, command.client, command.serial].join(' ')
      digests.push(keyToHex(hashKey(text)).slice(0, DIGEST_CHARS))
    }
    return digests[index - 1] ?? ''
  }
}

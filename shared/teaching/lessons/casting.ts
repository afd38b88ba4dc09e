// Chooses who plays an act in a room that has phones, and has the other tabs sit it out.
//
// Most algorithms start afresh in every view, and a phone that locks or wakes changes the view.
// So an act is played by the laptops, with no more phones than it needs.

import { setBounded } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import { LIMITS } from '../../protocol/limits'
import type { Cancel } from '../../runtime/environment'
import type { Member } from '../../runtime/member'
import { Troupe } from '../../runtime/room/troupe'
import type { Lesson } from './lesson'

/** Labs keep some things at only three tabs, and must have time to copy them as tabs leave. */
const LEAVING_AT_ONCE = 2
const STEP_MS = 100

/** What an act needs of the room. An example has no `kind`. */
export type Needs = Pick<Lesson<never>, 'tabs' | 'crashes'> & Partial<Pick<Lesson<never>, 'kind'>>

export class Casting {
  /** When each phone that has slept woke last. */
  private readonly wokeAt = new Map<PeerId, number>()
  private cancelStep?: Cancel

  constructor(private readonly member: Member) {
    const { roster, life } = member
    roster.vanished.on((id) => setBounded(this.wokeAt, id, 0, LIMITS.tabsPerRoom))
    roster.arrived.on((id) => this.wokeAt.has(id) && this.wokeAt.set(id, life.now()))
  }

  /** `order` is every open tab, in the order in which they are to get roles. */
  choose(order: PeerId[], { tabs }: Needs): PeerId[] {
    const { id: host, room, roster, life } = this.member
    const mayLock = (id: PeerId): boolean => id !== host && room.statuses.isPhone(id)
    const laptops = order.filter((id) => !mayLock(id))
    const phones = order.filter((id) => mayLock(id) && roster.heardLately(id))
    const sitsOut = (id: PeerId): number => Number(room.settings.sitsOut(id))
    const awakeMs = (id: PeerId): number => life.now() - (this.wokeAt.get(id) ?? life.now())
    // Those that are playing already come first, so that no role changes hands needlessly. Then come
    // those that have never locked, and those that woke last, since they will stay on longest.
    phones.sort((a, b) => sitsOut(a) - sitsOut(b) || awakeMs(a) - awakeMs(b))
    const needed = phones.slice(0, Math.max(0, tabs - laptops.length))
    return order.filter((id) => !mayLock(id) || needed.includes(id))
  }

  /** Takes one step towards a majority view of just these tabs, and says whether it is there. */
  gather(players: PeerId[], { crashes }: Needs): boolean {
    const { membership, room } = this.member
    const { members, voters } = membership.view
    const extra = members.filter((id) => !players.includes(id))
    // Any tab may be the one that the majority is waiting for.
    if (!membership.hasMajority()) this.dismiss()
    else if (this.isNeeded && !extra.some((id) => room.settings.sitsOut(id)))
      this.setTroupe({
        players: [...players, ...extra.slice(LEAVING_AT_ONCE)].sort(),
        allVote: crashes ?? false,
      })
    if (!membership.hasMajority() || (crashes && voters)) return false
    return extra.length === 0 && members.length === players.length
  }

  /** Gathers just the laptops, while `isWanted`. A phone that locks outside the view delays nobody. */
  setPhonesAside(isWanted: () => boolean): void {
    const { id, roster, room, life } = this.member
    this.cancelStep?.()
    if (!isWanted() || room.statuses.isPhone(id) || !this.isNeeded) return
    const needs = { tabs: 0 }
    if (!this.gather(this.choose(roster.everyone(), needs), needs))
      this.cancelStep = life.after(STEP_MS, () => this.setPhonesAside(isWanted))
  }

  /** Lets every tab take part again. */
  dismiss(): void {
    this.setTroupe(null)
  }

  /** By hand, every student has a part. */
  missesPhones({ kind }: Needs): boolean {
    return kind === 'by hand' && this.member.room.statuses.asleep().length > 0
  }

  get mostAreAwake(): boolean {
    const { roster, room } = this.member
    return room.statuses.asleep().length < roster.everyone().length
  }

  /** Whether a phone among these has locked, even if it has not been given up on yet. */
  hasSleeper(players: readonly PeerId[]): boolean {
    const { roster, room } = this.member
    return players.some((id) => room.statuses.isPhone(id) && !roster.heardLately(id))
  }

  private get isNeeded(): boolean {
    const { roster, room } = this.member
    const { statuses } = room
    if (this.member.classState(Troupe)) return true
    return statuses.asleep().length > 0 || roster.others().some((id) => statuses.isPhone(id))
  }

  private setTroupe(troupe: Troupe | null): void {
    if (JSON.stringify(troupe) !== JSON.stringify(this.member.classState(Troupe)))
      void this.member.room.host.setClassState(Troupe, troupe)
  }
}

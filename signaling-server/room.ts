import { randomBytes } from 'node:crypto'
import { bySeniority, HOST_GRACE_MS, type PeerId, type Profile } from '../shared/protocol/basics'
import { LIMITS } from '../shared/protocol/limits'
import type { Admission, Refusal } from '../shared/protocol/signaling'
import type { Seat } from './tickets'

export interface Occupant {
  profile: Profile
  socketId: string
  connectedAt: number
  /** Set when its socket is at another server process. */
  process?: string
  /** What this tab asked for. It counts only while the tab is the host. */
  admission?: Admission
  emit(event: string, payload: unknown, chars?: number): void
  ask(question: unknown): Promise<unknown>
  disconnect(): void
}

export function refusal(code: Refusal['code'], message: string): Refusal {
  return { ok: false, code, message }
}

/** Who is connected under one code, and who may come in. The server knows nothing else. */
export class Room {
  readonly occupants = new Map<PeerId, Occupant>()
  private rules: Admission & { setBySince: number } = {
    closed: false,
    removedSeats: [],
    setBySince: -Infinity,
  }
  private absentHost = { since: Infinity, until: 0 }
  private lastSince = 0

  constructor(
    readonly code: string,
    public openedAt: number,
  ) {}

  profiles(): Profile[] {
    return [...this.occupants.values()].map(({ profile }) => profile).sort(bySeniority)
  }

  inSeat(seat: string): Occupant | undefined {
    return [...this.occupants.values()].find(({ profile }) => profile.seat === seat)
  }

  /** Why a tab with this seat, or with none, may not come in. */
  objection(seat: Seat | undefined): Refusal | undefined {
    this.followHost()
    const bound = !seat || seat.since > this.rules.setBySince
    if (seat && bound && this.rules.removedSeats.includes(seat.seat)) {
      return refusal('removed', 'The host has removed this tab from the room.')
    }
    if (!seat && this.rules.closed) {
      return refusal('closed', 'The host has closed this room to newcomers.')
    }
    const replacing = seat && this.inSeat(seat.seat)
    if (!replacing && this.occupants.size >= LIMITS.tabsPerRoom) {
      return refusal('full', `This room is full: it holds at most ${LIMITS.tabsPerRoom} tabs.`)
    }
    return undefined
  }

  newSeat(name: string): Seat {
    const profiles = this.profiles()
    let colour = 0
    while (profiles.some((profile) => profile.colour === colour)) colour++
    // The machine's clock may be set back, and a newcomer must still be the most junior.
    this.lastSince = Math.max(Date.now(), this.lastSince + 1)
    const seat = randomBytes(6).toString('hex')
    const { code: room, openedAt, lastSince: since } = this
    return { version: 1, room, openedAt, seat, since, colour, name: this.uniqueName(name) }
  }

  /** The second Ada is "Ada (2)". */
  uniqueName(name: string): string {
    const taken = new Set(this.profiles().map((profile) => profile.name.toLowerCase()))
    let unique = name
    for (let twin = 2; taken.has(unique.toLowerCase()); twin++) unique = `${name} (${twin})`
    return unique
  }

  add(occupant: Occupant): void {
    this.broadcast('peer', occupant.profile)
    this.occupants.set(occupant.profile.id, occupant)
    this.lastSince = Math.max(this.lastSince, occupant.profile.since)
  }

  remove(occupant: Occupant): void {
    const { id, since } = occupant.profile
    if (this.occupants.get(id) !== occupant) return
    if (this.profiles()[0]?.id === id && !this.awaitsHost(since)) {
      this.absentHost = { since, until: performance.now() + HOST_GRACE_MS }
    }
    this.occupants.delete(id)
    this.broadcast('gone', id)
  }

  broadcast(event: string, payload: unknown, except?: Occupant): void {
    for (const occupant of this.occupants.values()) {
      if (occupant !== except) occupant.emit(event, payload)
    }
  }

  /** Takes up the host's wishes, and puts out any tab that it has removed. */
  followHost(): void {
    const host = this.occupants.get(this.profiles()[0]?.id ?? '')
    if (!host?.admission || this.awaitsHost(host.profile.since)) return
    this.rules = { ...host.admission, setBySince: host.profile.since }
    for (const seat of this.rules.removedSeats) {
      const removed = this.inSeat(seat)
      if (removed && removed !== host) removed.disconnect()
    }
  }

  private awaitsHost(eldestSince: number): boolean {
    return this.absentHost.since < eldestSince && performance.now() < this.absentHost.until
  }
}

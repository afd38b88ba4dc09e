import type { JoinRequest, Refusal } from '../shared/protocol/signaling'
import { refusal, Room, type Occupant } from './room'
import { peerIdOf, type Seat, type Tickets } from './tickets'

export interface Admitted {
  ok: true
  room: Room
  occupant: Occupant
  ticket: string
}

/** All the rooms. It gives each joining tab a seat, new or proved by a ticket. */
export class Registry {
  readonly rooms = new Map<string, Room>()
  /** Hears of each change to the tabs that are connected to this process. */
  onChange?: (room: Room) => void
  private readonly startedAt = Date.now()

  constructor(
    private readonly tickets: Tickets,
    private readonly mostRooms: number,
  ) {}

  admit(
    request: JoinRequest,
    machine: string | undefined,
    connection: Omit<Occupant, 'profile'>,
  ): Admitted | Refusal {
    const id = peerIdOf(request.secret)
    const existing = this.rooms.get(request.room)
    const proved = this.provedSeat(request, id, existing)
    const objection = existing ? existing.objection(proved) : this.objectionToOpening(request)
    if (objection) return objection
    if (existing && request.intent === 'start') {
      return refusal('taken', `A room "${request.room}" is open already.`)
    }

    const room = existing ?? new Room(request.room, proved?.openedAt ?? Date.now())
    // A socket that died unnoticed may still hold this id or this seat.
    for (const stale of [room.occupants.get(id), proved && room.inSeat(proved.seat)]) {
      if (!stale) continue
      room.remove(stale)
      stale.disconnect()
    }
    const seat = proved ? this.renamed(proved, request, room) : room.newSeat(request.name)
    const { since, colour, name } = seat
    const occupant = {
      ...connection,
      profile: { id, seat: seat.seat, since, colour, name, machine },
    }
    room.add(occupant)
    this.rooms.set(room.code, room)
    this.onChange?.(room)
    return { ok: true, room, occupant, ticket: this.tickets.issue(seat) }
  }

  release(room: Room, occupant: Occupant): void {
    room.remove(occupant)
    if (occupant.process === undefined) this.onChange?.(room)
    if (room.occupants.size === 0 && this.rooms.get(room.code) === room)
      this.rooms.delete(room.code)
  }

  private provedSeat(request: JoinRequest, id: string, room: Room | undefined): Seat | undefined {
    const seat = request.ticket === undefined ? undefined : this.tickets.read(request.ticket)
    if (seat?.room !== request.room) return undefined
    if (!room) return seat
    // After a restart, or an outage, a newcomer may have opened the room before the class is back.
    const running = request.intent === 'return' || seat.openedAt < this.startedAt
    if (seat.openedAt < room.openedAt && !running) return undefined
    const sitter = room.inSeat(seat.seat)
    return !sitter || sitter.profile.id === id || request.handover ? seat : undefined
  }

  private renamed(seat: Seat, { name, intent }: JoinRequest, room: Room): Seat {
    if (intent === 'return') return seat
    const same = seat.name === name || seat.name.replace(/ \(\d+\)$/, '') === name
    return { ...seat, name: room.uniqueName(same ? seat.name : name) }
  }

  private objectionToOpening({ room, intent }: JoinRequest): Refusal | undefined {
    if (intent === 'join') {
      return refusal('missing', `No room "${room}" is open. Check the code with your teacher.`)
    }
    if (this.rooms.size < this.mostRooms) return undefined
    return refusal('busy', `This server is full: it holds at most ${this.mostRooms} rooms.`)
  }
}

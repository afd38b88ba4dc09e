import type { Socket } from 'socket.io'
import * as v from 'valibot'
import type { Allowance } from '../shared/helpers/allowance'
import { Progress, Teaching } from '../shared/protocol/breakout'
import { match } from '../shared/protocol/decode'
import { HandOut } from '../shared/protocol/lecture'
import { PROTOCOL_VERSION } from '../shared/protocol/limits'
import {
  Admission,
  Frame,
  JoinRequest,
  Parcels,
  type Parcel,
  type Refusal,
  type Welcome,
} from '../shared/protocol/signaling'
import { isThisMachine } from './addresses'
import { isSameGroup } from './breakout'
import { allowanceFor, type ServerLimits } from './limits'
import type { Lobby } from './lobby'
import { Outbox } from './outbox'
import { cameThroughProxy } from './proxy'
import type { Admitted, Registry } from './registry'
import { ASK_TIMEOUT_MS, refusal, type Occupant } from './room'

/** A tab is not sent these before its welcome, which is more up to date. */
const BEFORE_WELCOME = ['peer', 'rules', 'regroup']

export interface Context {
  registry: Registry
  limits: ServerLimits
  lobby: Lobby
  lectureKey?: string
  /** Resolves when the tabs of a class that outlived the last server have had time to return. */
  settled: Promise<void>
  network(): Pick<Welcome, 'addresses' | 'interfaceNames' | 'stunPort' | 'iceServers'>
  /** The port that the server listens on. */
  port(): number | undefined
  mayJoin(address: string): boolean
  onDropped(): void
}

function welcomeFor(
  { room, occupant, ticket }: Admitted,
  network: ReturnType<Context['network']>,
  { lectureKey }: Context,
): Welcome {
  const { profile: self } = occupant
  const peers = room.mesh(self.group).flatMap(({ profile }) => (profile === self ? [] : profile))
  const { plan, rules } = room.breakout
  const teaching = self.teacher ? room.breakout.teaching : { plan: { ...plan, places: {} }, rules }
  const offer = lectureKey && self.teacher && self.machine === 'server' && { lectureKey }
  return { ok: true, self, ticket, peers, teaching, ...network, ...offer }
}

/** One tab's socket. Whatever it sends, it speaks only as itself and only into its own room. */
export class Connection {
  private admitted?: Admitted
  private joining = false
  private welcomed = false
  private backlogChars = 0
  private warnedAt = -Infinity
  private readonly parcels: Allowance
  private readonly chars: Allowance
  private readonly outbox: Outbox

  constructor(
    private readonly socket: Socket,
    private readonly context: Context,
  ) {
    const { limits } = context
    this.outbox = new Outbox((event, body) => socket.emit(event, body))
    this.parcels = allowanceFor(limits.parcelsPerTab)
    this.chars = allowanceFor(limits.charsPerTab)
    const idle = setTimeout(() => !this.admitted && socket.disconnect(true), limits.joinWithinMs)
    socket.conn.on('drain', () => (this.backlogChars = 0))
    socket.onAny((event: unknown, payload: unknown, reply: unknown) => {
      const answer = typeof reply === 'function' ? (reply as (value: unknown) => void) : undefined
      if (!this.parcels.take(1, performance.now())) this.warn()
      else if (!this.handle(event, payload, answer)) context.onDropped()
    })
    socket.on('error', () => context.onDropped())
    socket.on('disconnect', () => {
      clearTimeout(idle)
      if (this.admitted) context.registry.release(this.admitted.room, this.admitted.occupant)
    })
  }

  /** Tells the tab that its seat has changed, or the server's addresses. */
  welcomeAgain(): void {
    if (this.admitted && this.welcomed)
      this.outbox.emitInTurn(
        'reseated',
        welcomeFor(this.admitted, this.context.network(), this.context),
      )
  }

  private get meshSize(): number {
    return this.admitted?.occupant.profile.group?.size ?? this.admitted?.room.occupants.size ?? 0
  }

  /** False for a message that fits no schema, or comes out of turn. */
  private handle(event: unknown, payload: unknown, reply?: (value: unknown) => void): boolean {
    if (event === 'join' && reply && !this.joining && !this.admitted) {
      this.joining = true
      const failed = (): Refusal =>
        refusal('busy', 'The server could not take this tab. Try again.')
      void this.join(payload)
        .catch(failed)
        .then((answer) => {
          this.joining = false
          reply(answer)
          this.admitted?.room.breakout.redirect(this.admitted.occupant)
        })
      return true
    }
    if (!this.admitted) return false
    const { room, occupant } = this.admitted
    switch (event) {
      case 'probe':
        reply?.(true)
        return true
      case 'parcels': {
        const parcels = match(Parcels, payload)
        if (parcels) this.forward(this.admitted, parcels)
        return parcels !== undefined
      }
      case 'admission': {
        const admission = match(Admission, payload)
        if (admission) occupant.admission = admission
        room.followHost()
        this.context.registry.onChange?.(room)
        return admission !== undefined
      }
      case 'teaching': {
        const teaching = occupant.profile.teacher && match(Teaching, payload)
        if (teaching) this.context.registry.teach(this.admitted, teaching)
        return Boolean(teaching)
      }
      case 'hand-out': {
        const handOut = occupant.profile.teacher && match(HandOut, payload)
        if (!handOut) return false
        const { to, piece } = handOut
        if (!this.chars.take(piece.text.length, performance.now())) this.warn()
        else for (const id of to) room.occupants.get(id)?.emit('piece', piece, piece.text.length)
        return true
      }
      case 'progress': {
        const progress = occupant.profile.group && match(Progress, payload)
        if (!progress) return false
        occupant.progress = progress
        room.breakout.tellTeacher()
        this.context.registry.onChange?.(room)
        return true
      }
      case 'bye': {
        const frame = match(Frame, payload)
        if (frame === undefined) return false
        room.tellPeers(occupant, 'parcels', [[occupant.profile.id, 'frame', frame]])
        this.socket.disconnect(true)
        return true
      }
      default:
        return false
    }
  }

  private async join(payload: unknown): Promise<Welcome | Refusal> {
    const { socket, context } = this
    const { address } = socket.handshake
    if (!context.mayJoin(address)) {
      return refusal('busy', 'Too many tabs are joining from this address. Try again in a moment.')
    }
    if (!v.is(v.object({ protocol: v.literal(PROTOCOL_VERSION) }), payload)) {
      return refusal(
        'protocol',
        'This page and the server run different versions. Reload the page.',
      )
    }
    const parsed = v.safeParse(JoinRequest, payload, { abortEarly: true })
    if (!parsed.success) {
      context.onDropped()
      return refusal('invalid', parsed.issues[0].message.slice(0, 200))
    }
    const request = parsed.output
    if (request.intent !== 'start' && request.intent !== 'return') {
      await context.settled
      await context.lobby.wait(request.room)
    }
    const sleeper = await context.registry.findSleeper(request)
    if (!socket.connected) return refusal('busy', 'The connection closed.')

    const network = context.network()
    const local =
      isThisMachine(address, network.addresses) &&
      !cameThroughProxy(socket.handshake, context.port())
    const machine = local ? 'server' : request.browser && `browser ${request.browser.slice(0, 32)}`
    const connection: Omit<Occupant, 'profile'> = {
      socketId: socket.id,
      connectedAt: Date.now(),
      emit: (event, body, chars = 0) => {
        if (!this.welcomed && BEFORE_WELCOME.includes(event)) return
        // Links resend, so frames for a tab that has stopped reading need not pile up here.
        if (chars > 0 && this.backlogChars > context.limits.backlogChars) return
        this.backlogChars += chars
        if (event === 'parcels') this.outbox.add(body as Parcel[], this.meshSize)
        else this.outbox.emitInTurn(event, body)
      },
      ask: (question) => socket.timeout(ASK_TIMEOUT_MS).emitWithAck('ask', question),
      disconnect: () => socket.disconnect(true),
      onReseated: (ticket) => {
        if (!this.admitted) return
        this.admitted.ticket = ticket
        this.welcomeAgain()
      },
    }
    const result = context.registry.admit(request, machine, connection, sleeper)
    if (!result.ok) return result
    this.admitted = result
    // Wait for the other tabs released from the lobby to be admitted, so the welcome lists them.
    await Promise.resolve()
    this.welcomed = true
    return welcomeFor(result, network, context)
  }

  private forward({ room, occupant }: Admitted, parcels: Parcel[]): void {
    const byReceiver = new Map<string, Parcel[]>()
    for (const [to, kind, body] of parcels) {
      const now = performance.now()
      if (!this.parcels.take(1, now) || !this.chars.take(body.length, now)) {
        this.warn()
        break
      }
      const batch = byReceiver.get(to) ?? []
      batch.push([occupant.profile.id, kind, body])
      byReceiver.set(to, batch)
    }
    for (const [to, batch] of byReceiver) {
      const chars = batch.reduce((sum, [, , body]) => sum + body.length + 1, 0)
      const receiver = room.occupants.get(to)
      if (receiver && isSameGroup(receiver.profile.group, occupant.profile.group))
        receiver.emit('parcels', batch, chars)
    }
  }

  private warn(): void {
    this.context.onDropped()
    if (performance.now() - this.warnedAt < 1_000) return
    this.warnedAt = performance.now()
    this.socket.emit('limit', 'This tab is sending faster than the server relays, so it is slowed.')
  }
}

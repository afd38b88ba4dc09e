import * as v from 'valibot'
import type { Cohort } from '../shared/cohort'
import { match } from '../shared/protocol/decode'
import type { JoinRequest, Refusal } from '../shared/protocol/signaling'
import { RoomCode } from '../shared/protocol/text'
import { oneMajority } from '../shared/runtime/checks/one-majority'
import { paceCommands } from '../shared/runtime/commands/pace'
import { roomCommands } from '../shared/runtime/commands/room'
import { every } from '../shared/runtime/environment'
import type { Member } from '../shared/runtime/member'
import { classLinkOf } from './class-link'
import { giveWayTo } from './give-way'
import { Invitation } from './invitation'
import { IN_USE_MS, knownSeat, seatsOf, type KnownSeat } from './kept/seats'
import { Sitting } from './kept/sitting'
import { labsStage, type WithLabs } from './labs-stage'
import { fetchPartsBehind, loadAllParts } from './later'
import { keepLectureKey } from './lecture-key'
import { startMember, untilItLeaves, whenJoined } from './start-member'
import { freshStart, prefer, preferences, storedSeat } from './storage'
import { teacherLinkTo } from './teacher-link'
import { createPeer, findOwnAddress } from './transport/create-peer'
import { browserEnvironment, randomHex } from './transport/environment'
import { PeerTransport } from './transport/peer-transport'
import { ServerLink } from './transport/server-link'
import type { Visit } from './visit-group'

declare global {
  interface Window {
    cohort?: Cohort
  }
}

export interface Entry {
  room: string
  name: string
  intent: Exclude<JoinRequest['intent'], 'return'>
  /** The ticket from the teacher's private link, if the tab came by one. */
  teacherLink?: string
  /** A seat that this tab is to have, even if another tab of this browser is in it. */
  seat?: KnownSeat
}

/** This tab in a live room. */
export interface Session {
  room: string
  member: Member
  /** Until the labs have come, it has only `room` and `pace`. */
  cohort: Cohort
  server: ServerLink
  invitation: Invitation
  /** The private link that gives any device the teacher's seat. Only the teacher has one. */
  teacherLink(): string | undefined
  /** The teacher's: joins a group with one more node, for the projector to draw. */
  visit(group: string): Promise<Visit>
  /** Why this tab had to start afresh, if it did. */
  restartedBecause?: string
  /** This tab has just opened the room, as a new class. */
  isNewRoom: boolean
  /** The name as it was typed. */
  name: string
  /** Leaves the room. The seat and its work wait in the browser. */
  leave(): void
  /** Leaves, and joins again in that seat of the same person. By default it is this tab's last. */
  moveTo(seat?: KnownSeat): void
}

export interface SessionEvents {
  onJoined(session: Session): void
  /** The tab has its labs, and takes part in them. On a slow link this is well after `onJoined`. */
  onLabs(labs: WithLabs): void
  onRefused(refusal: Refusal): void
  /** The session has ended because the tab is changing groups or seats. `onJoined` comes again. */
  onMoving(to: 'group' | 'seat'): void
  /** Why joining is taking a while. */
  onWaiting(reason: string): void
}

export async function enterRoom(entry: Entry, events: SessionEvents): Promise<void> {
  const { room, name, intent, teacherLink } = entry
  // The room may be waiting for the vote or the work of a tab that returns, so that comes whole.
  if (teacherLink || seatsOf(room, name).length > 0) await labsStage.load()
  const env = browserEnvironment()
  const sitting = new Sitting(room, name, entry.seat)
  const restartedBecause = freshStart(room).read()?.reason
  const browser = preferences().browser ?? randomHex(8)
  prefer({ browser })
  const server = new ServerLink(env, new URL('.', location.href), {
    ...{ room, name, intent, browser, teacherLink, secret: randomHex(16) },
    ...(await sitting.prepare()),
  })
  const waiting = [
    server.refused.on(events.onRefused),
    server.warned.on(events.onWaiting),
    server.lost.on(() => events.onWaiting('The server does not answer. Still trying…')),
  ]
  server.welcomed.on((welcome) => sitting.onWelcome(welcome))
  server.welcomed.on(({ lectureKey }) => keepLectureKey(lectureKey))
  server.welcomed.on(findOwnAddress)
  const stopWaiting = server.welcomed.on((welcome) => {
    for (const stop of [stopWaiting, ...waiting]) stop()
    freshStart(room).write(undefined)
    const transport = new PeerTransport(env, server, welcome, createPeer)
    const unusedMs = Date.now() - (knownSeat(welcome.self.seat).read()?.usedAt ?? 0)
    const opensIt = Boolean(welcome.self.teacher) && welcome.peers.length === 0
    const takesUp = opensIt && (intent === 'resume' || unusedMs > 2 * IN_USE_MS)
    const brought = { storage: sitting.begin(welcome), teaching: welcome.teaching, takesUp }
    if (teacherLink) sitting.rememberLink(teacherLink)
    const member = startMember(env, server, transport, brought, labsStage.loaded?.COURSE)
    const link = classLinkOf(server, welcome, member)
    const cohort = {
      room: roomCommands(member, [oneMajority]),
      pace: paceCommands(member),
    } as Cohort
    followSeat(member, sitting)
    const move = (to: 'group' | 'seat', seat = sitting.seat): void => {
      member.leave()
      events.onMoving(to)
      void enterRoom({ room, name, intent: to === 'group' ? 'either' : 'resume', seat }, events)
    }
    server.listen('regroup', v.null(), () => member.lifecycle.isStillHere() && move('group'))
    const leave = (): void => {
      member.leave()
      storedSeat(room).write(undefined)
    }
    server.refused.on(({ code, message }) => {
      if (code !== 'superseded') return
      leave()
      startAfresh(entry, message)
    })
    const invitation = new Invitation(room, new URL(location.href), welcome)
    server.welcomed.on((again) => invitation.follow(again))
    server.lost.on(() => invitation.onServerLost())
    const teacherTicket = (): string => (sitting.seat?.teacher ? sitting.seat.ticket : '')
    const session: Session = {
      ...{ room, name, member, cohort, server, invitation, restartedBecause, leave },
      isNewRoom: Boolean(welcome.self.teacher) && brought.storage.found.length === 0,
      moveTo: (seat = sitting.seat) => move('seat', seat && (knownSeat(seat.seat).read() ?? seat)),
      teacherLink: () => teacherTicket() && teacherLinkTo(invitation.link, name, teacherTicket()),
      visit: async (group) =>
        (await labsStage.load()).visitGroup({
          room,
          browser,
          visit: { group, ticket: teacherTicket() },
        }),
    }
    whenJoined(member, () => events.onJoined(session))

    const takePart = (labs: WithLabs): void => {
      if (member.ended) return
      if (!member.hasLabs) member.addLabs(labs.COURSE)
      const { COURSE, browserWorkers, loadReader } = labs
      Object.assign(cohort, labs.commandsFor(COURSE, member, browserWorkers, link, loadReader))
      server.lost.on(() => void loadAllParts())
      server.answer = (question) => labs.answerServer(cohort, question)
      whenJoined(member, () => {
        window.cohort = cohort
        events.onLabs(labs)
        // The server's own machine takes nothing from the class's network.
        const isBesideServer = welcome.self.machine === 'server'
        void fetchPartsBehind(isBesideServer ? undefined : giveWayTo(server.peerCame))
      })
    }
    if (labsStage.loaded) takePart(labsStage.loaded)
    else void labsStage.load().then(takePart)
  })
}

/** Being hidden is the last that a phone's page hears before it may be ended. */
function followSeat(member: Member, sitting: Sitting): void {
  const untilLeft = untilItLeaves(member)
  const note = (): void => sitting.setVacated(member.ended !== undefined || member.life.frozen)
  const onVisibility = (): void => {
    member.kept.keeper.flush()
    note()
  }
  document.addEventListener('visibilitychange', onVisibility, untilLeft)
  addEventListener('pagehide', () => member.leave(), untilLeft)
  untilLeft.signal?.addEventListener('abort', note)
  every(member.life, IN_USE_MS, note)
}

/** Only a reload is sure to leave nothing of the old class behind. */
function startAfresh({ room, name }: Entry, reason: string): void {
  freshStart(room).write({ version: 1, name, reason })
  // A tab that has only just joined does not have the room in its address yet.
  if (match(RoomCode, new URLSearchParams(location.search).get('room')) !== room)
    history.replaceState(null, '', `?${new URLSearchParams({ room })}`)
  location.reload()
}

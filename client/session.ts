import * as v from 'valibot'
import { commandsFor, type Cohort } from '../shared/cohort'
import { match } from '../shared/protocol/decode'
import type { JoinRequest, Refusal, Welcome } from '../shared/protocol/signaling'
import { RoomCode } from '../shared/protocol/text'
import type { Member } from '../shared/runtime/member'
import { answerServer } from './answer-server'
import { classLinkOf } from './class-link'
import { fetchPartsBehind, loadAllParts } from './later'
import { saveWork, takeWork } from './saved-work'
import { startMember, untilItLeaves, whenJoined } from './start-member'
import { freshStart, prefer, preferences, storedSeat } from './storage'
import { rememberTeacher, teacherLinkTo, teacherTickets } from './teacher'
import { createPeer, findOwnAddress } from './transport/create-peer'
import { browserEnvironment, randomHex } from './transport/environment'
import { isLoopback } from './transport/ice'
import { PeerTransport } from './transport/peer-transport'
import { ServerLink } from './transport/server-link'
import { visitGroup, type Visit } from './visit-group'
import { browserWorkers } from './workshop/workers'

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
  /** The seat of a tab that is changing groups. The browser may be one that stores nothing. */
  ticket?: string
}

/** This tab in a live room. */
export interface Session {
  room: string
  member: Member
  cohort: Cohort
  server: ServerLink
  /** A link that works from other machines, even when this tab is at localhost. */
  invitation: string
  /** The private link that gives any device the teacher's seat. Only the teacher has one. */
  teacherLink(): string | undefined
  /** The teacher's: joins a group with one more node, for the projector to draw. */
  visit(group: string): Promise<Visit>
  /** Why this tab had to start afresh, if it did. */
  restartedBecause?: string
  /** Leaves for good: coming back means a new seat, except for the teacher. */
  leave(): void
}

export interface SessionEvents {
  onJoined(session: Session): void
  onRefused(refusal: Refusal): void
  /** The session has ended because the tab is changing groups. `onJoined` comes again. */
  onMoving(): void
  /** Why joining is taking a while. */
  onWaiting(reason: string): void
}

export function enterRoom(entry: Entry, events: SessionEvents): void {
  const { room, name, intent, teacherLink } = entry
  const env = browserEnvironment()
  const seat = storedSeat(room)
  const before = entry.ticket ? { ticket: entry.ticket, vacated: true } : seat.read()
  const restartedBecause = freshStart(room).read()?.reason
  const browser = preferences().browser ?? randomHex(8)
  prefer({ browser })
  const server = new ServerLink(env, new URL('.', location.href), {
    ...{ room, name, intent, browser, secret: randomHex(16) },
    ...{ ticket: before?.ticket, handover: before?.vacated },
    ...{ teacherLink, teacherTickets: before ? undefined : teacherTickets(room, name) },
  })
  const waiting = [
    server.refused.on(events.onRefused),
    server.warned.on(events.onWaiting),
    server.lost.on(() => events.onWaiting('The server does not answer. Still trying…')),
  ]
  let [ticket, teacherTicket]: (string | undefined)[] = []
  server.welcomed.on((welcome) => {
    const { self } = welcome
    ticket = welcome.ticket
    seat.write({ version: 1, name, ticket, vacated: false })
    teacherTicket = self.teacher ? ticket : undefined
    if (self.teacher) rememberTeacher({ room, name, seat: self.seat, ticket })
  })
  server.welcomed.on(findOwnAddress)
  const stopWaiting = server.welcomed.on((welcome) => {
    for (const stop of [stopWaiting, ...waiting]) stop()
    freshStart(room).write(undefined)
    // The link is kept because its class may still return and displace a room opened with it.
    if (teacherLink) rememberTeacher({ room, name, seat: 'link', ticket: teacherLink })
    const transport = new PeerTransport(env, server, welcome, createPeer)
    const member = startMember(env, server, transport, takeWork(room, welcome))
    const cohort = commandsFor(member, browserWorkers, classLinkOf(server, welcome))
    server.lost.on(() => void loadAllParts())
    server.answer = (question) => answerServer(cohort, question)
    const stepOut = (): void => {
      const current = seat.read()
      if (current) seat.write({ ...current, vacated: true })
      const staying = current && !member.ended
      member.leave()
      if (staying) saveWork(room, member.roster.self, member.save())
    }
    addEventListener('pagehide', stepOut, untilItLeaves(member))
    server.listen('regroup', v.null(), () => {
      if (member.ended) return
      stepOut()
      events.onMoving()
      enterRoom({ room, name, intent: 'either', ticket }, events)
    })
    const leave = (): void => {
      seat.write(undefined)
      member.leave()
    }
    server.refused.on(({ code, message }) => {
      if (code !== 'superseded') return
      leave()
      startAfresh(entry, message)
    })
    const invitation = invitationTo(room, welcome)
    const session: Session = {
      ...{ room, member, cohort, server, invitation, restartedBecause, leave },
      teacherLink: () => teacherTicket && teacherLinkTo(invitation, name, teacherTicket),
      visit: (group) =>
        visitGroup({ room, browser, visit: { group, ticket: teacherTicket ?? '' } }),
    }
    whenJoined(member, () => {
      window.cohort = cohort
      events.onJoined(session)
      void fetchPartsBehind()
    })
  })
}

/** Only a reload is sure to leave nothing of the old class behind. */
function startAfresh({ room, name }: Entry, reason: string): void {
  freshStart(room).write({ version: 1, name, reason })
  // A tab that has only just joined does not have the room in its address yet.
  if (match(RoomCode, new URLSearchParams(location.search).get('room')) !== room)
    history.replaceState(null, '', `?${new URLSearchParams({ room })}`)
  location.reload()
}

function invitationTo(room: string, { addresses: [lan] }: Welcome): string {
  const url = new URL(location.pathname, location.href)
  if (lan && isLoopback(url.hostname)) url.hostname = lan
  url.searchParams.set('room', room)
  return url.href
}

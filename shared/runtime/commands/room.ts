import type { Check } from '../checks/check'
import type { PeerId } from '../../protocol/basics'
import type { Verdict } from '../../protocol/trace'
import type { LinkRow } from '../../protocol/watch'
import type { Member } from '../member'

export interface CheckStatus {
  id: string
  lab: string
  title: string
  /** `idle` until the check has had something to judge. */
  status: 'idle' | 'pass' | 'fail'
  judged: number
  message?: string
  /** Why some cases could not be decided. */
  gaveUp?: string
  /** What the lab's panel needs to draw the failure. */
  exhibit?: unknown
  /** The events that show what broke. */
  events: { node: PeerId; seq: number }[]
}

export function checkStatuses(checks: readonly Check[], verdicts: Verdict[]): CheckStatus[] {
  return checks.map(({ id, lab, title }) => {
    const { judged = 0, violation, gaveUp } = verdicts.find(({ check }) => check === id) ?? {}
    const status = violation ? 'fail' : judged > 0 ? 'pass' : 'idle'
    const events = violation?.events.map(({ node, seq }) => ({ node, seq })) ?? []
    const { message, exhibit } = violation ?? {}
    const extras = { ...(gaveUp && { gaveUp }), ...(exhibit !== undefined && { exhibit }) }
    return { id, lab, title, status, judged, message, events, ...extras }
  })
}

export interface RoomCommands {
  view(): { number: number; members: PeerId[]; majority: boolean }
  host(): PeerId
  /** This tab's group. Null for the teacher, and while the class is together. */
  group(): string | null
  links(): LinkRow[]
  /** The phones that are locked, or that show another page. They are back when they wake. */
  asleep(): { id: PeerId; name: string }[]
  checks(): CheckStatus[]
  /** Messages sent in the whole room since each lab's last reset, by algorithm and type. */
  messageCounts(): Record<string, Record<string, number>>
  /** How many malformed or unauthorized messages this tab has dropped. */
  dropped(): number
  leave(): void
}

export function roomCommands(member: Member, checks: readonly Check[]): RoomCommands {
  const { membership, roster, room } = member
  return {
    view: () => ({
      number: membership.view.number,
      members: [...membership.view.members],
      majority: membership.hasMajority(),
    }),
    host: () => roster.host,
    group: () => roster.self.group?.name ?? null,
    links: () => member.room.mesh.own(),
    asleep: () => room.statuses.asleep().map((id) => ({ id, name: roster.nameOf(id) })),
    checks: () =>
      checkStatuses(checks, room.monitor.digest.verdicts).map((check) => ({
        ...check,
        message: check.message && room.hidden.sentence(check.message),
        ...(check.gaveUp && { gaveUp: room.hidden.sentence(check.gaveUp) }),
      })),
    messageCounts: () =>
      Object.fromEntries(
        Object.entries(room.monitor.digest.counts).map(([name, byType]) => [name, { ...byType }]),
      ),
    dropped: () => member.dropped + member.watchLane.unheeded,
    leave: () => member.leave(),
  }
}

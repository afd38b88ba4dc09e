import * as v from 'valibot'
import { ALGORITHMS, CHECKS } from '../topics'
import { Count, Label, type PeerId } from '../protocol/basics'
import { demand } from '../protocol/decode'
import { defineOption } from '../runtime/algorithm'
import type { Condition, ShapeInput } from '../protocol/faults'
import type { Verdict } from '../protocol/trace'
import type { LinkRow } from '../protocol/watch'
import { GROUP_LAB, type Member } from '../runtime/member'

export interface CheckStatus {
  id: string
  lab: string
  title: string
  /** `idle` until the check has had something to judge. */
  status: 'idle' | 'pass' | 'fail'
  judged: number
  message?: string
  /** The events that show what broke. */
  events: { node: PeerId; seq: number }[]
}

export function checkStatuses(verdicts: Verdict[]): CheckStatus[] {
  return CHECKS.map(({ id, lab, title }) => {
    const { judged = 0, violation } = verdicts.find(({ check }) => check === id) ?? {}
    const status = violation ? 'fail' : judged > 0 ? 'pass' : 'idle'
    const events = violation?.events.map(({ node, seq }) => ({ node, seq })) ?? []
    return { id, lab, title, status, judged, message: violation?.message, events }
  })
}

export interface RoomCommands {
  view(): { number: number; members: PeerId[]; majority: boolean }
  host(): PeerId
  links(): LinkRow[]
  checks(): CheckStatus[]
  /** Messages sent in the whole room since each lab's last reset, by algorithm and type. */
  messageCounts(): Record<string, Record<string, number>>
  /** How many malformed or unauthorized messages this tab has dropped. */
  dropped(): number
  leave(): void
}

export function roomCommands(member: Member): RoomCommands {
  const { group, roster, room } = member
  return {
    view: () => ({
      number: group.view.number,
      members: [...group.view.members],
      majority: group.hasMajority(),
    }),
    host: () => roster.host,
    links: () => member.links(),
    checks: () => checkStatuses(room.monitor.digest.verdicts),
    messageCounts: () =>
      Object.fromEntries(
        Object.entries(room.monitor.digest.counts).map(([name, byType]) => [name, { ...byType }]),
      ),
    dropped: () => member.dropped + member.unheeded,
    leave: () => member.leave(),
  }
}

/** All of these are refused unless this tab is the host. */
export interface HostCommands {
  setCondition(tab: PeerId, condition: Condition): void
  shape(from: PeerId, link: ShapeInput): void
  /** Lets a part with no majority go on: by default, the host's own. */
  goOn(part?: PeerId[]): void
  resetLab(lab: string): Promise<void>
  setClosed(closed: boolean): Promise<void>
  remove(tab: PeerId): Promise<void>
  /** Brings every tab's page to a lab. */
  show(lab: string): Promise<void>
  /** Flips a safeguard that is on or off, by its option's key, such as 'group.majority'. */
  setSwitch(key: string, on: boolean): Promise<void>
}

/** `call` rises, so that the same lab can be called for twice. */
export const Summons = defineOption('room.summons', v.object({ lab: Label, call: Count }), {
  lab: '',
  call: 0,
})

function knownLab(lab: string): string {
  const labs = [...new Set([GROUP_LAB, ...ALGORITHMS.map((algorithm) => algorithm.lab)])]
  if (labs.includes(lab)) return lab
  throw new Error(`There is no lab "${lab}". Try ${labs.join(', ')}.`)
}

export function hostCommands({ room: { host, settings }, group }: Member): HostCommands {
  return {
    setCondition: (tab, condition) => host.setCondition(tab, condition),
    shape: (from, link) => host.shape(from, link),
    goOn: (part) => host.goOn(part ?? group.view.members),
    resetLab: async (lab) => host.resetLab(knownLab(lab)),
    show: async (lab) =>
      host.setOption(Summons, { lab: knownLab(lab), call: settings.option(Summons).call + 1 }),
    setSwitch: async (key, on) =>
      host.setOption(
        defineOption(demand(Label, key), v.boolean('A switch is true or false.'), true),
        on,
      ),
    setClosed: async (closed) => host.setClosed(Boolean(closed)),
    remove: async (tab) => host.remove(tab),
  }
}

import { ALGORITHMS, CHECKS } from '../topics'
import type { PeerId } from '../protocol/basics'
import type { Condition, ShapeInput } from '../protocol/faults'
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
    checks: () =>
      CHECKS.map(({ id, lab, title }) => {
        const verdict = room.monitor.digest.verdicts.find(({ check }) => check === id)
        const judged = verdict?.judged ?? 0
        const message = verdict?.violation?.message
        return {
          id,
          lab,
          title,
          judged,
          message,
          status: message ? 'fail' : judged ? 'pass' : 'idle',
        }
      }),
    messageCounts: () =>
      Object.fromEntries(
        Object.entries(room.monitor.digest.counts).map(([name, byType]) => [name, { ...byType }]),
      ),
    dropped: () => member.dropped,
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
}

export function hostCommands({ room: { host }, group }: Member): HostCommands {
  return {
    setCondition: (tab, condition) => host.setCondition(tab, condition),
    shape: (from, link) => host.shape(from, link),
    goOn: (part) => host.goOn(part ?? group.view.members),
    async resetLab(lab) {
      const labs = [...new Set([GROUP_LAB, ...ALGORITHMS.map((algorithm) => algorithm.lab)])]
      if (!labs.includes(lab)) throw new Error(`There is no lab "${lab}". Try ${labs.join(', ')}.`)
      await host.resetLab(lab)
    },
    setClosed: async (closed) => host.setClosed(Boolean(closed)),
    remove: async (tab) => host.remove(tab),
  }
}

import { Tree } from '../../formats/ldap/tree'
import { setBounded } from '../../helpers/collections'
import type { PeerId } from '../../protocol/basics'
import { nameOfView, type View } from '../../runtime/algorithm'
import { VIEWS_REMEMBERED, type Change, type Snapshot, type Version } from './messages'

const REMEMBERED_TABS = 512

/** Positive if `a` is the later one. */
const compareRounds = (a: Version, b: Version): number =>
  a.branch - b.branch || a.view - b.view || a.round - b.round

const compareVersions = (a: Version, b: Version): number => compareRounds(a, b) || a.seq - b.seq

export const isSameVersion = (a: Version, b: Version): boolean =>
  compareVersions(a, b) === 0 && a.by === b.by

/**
 * Whether `a` went on from the view in which `b` stopped. An update is confirmed only once every
 * member has it, so any more that `b` has were never confirmed. Nor were any in the `idle` views.
 */
function goesOnFrom(a: Version, b: Version, idle: string[]): boolean {
  const viewsOf = ({ usedIn = [] }: Version): string[] =>
    usedIn.filter((name) => !idle.includes(name))
  return viewsOf(a)
    .slice(0, -1)
    .includes(viewsOf(b).at(-1) ?? '')
}

const without = (view: View, names: string[] = []): string[] =>
  names.filter((name) => name !== nameOfView(view))

const endingWith = (view: View, names?: string[]): string[] =>
  [...without(view, names), nameOfView(view)].slice(-VIEWS_REMEMBERED)

const branchOf = ({ branch, branchedFrom }: Version): string => `${branch} ${branchedFrom}`

/** How many of a copy's updates may have been confirmed. Its master knows, if it is among `all`. */
function weightOf(version: Version, all: Version[]): number {
  const ofItsRound = all.filter((other) => compareRounds(other, version) === 0)
  return Math.min(version.seq, ...ofItsRound.map(({ confirmed = Infinity }) => confirmed))
}

/**
 * Takes the latest version of each branch, and of those the one with the most confirmed updates.
 * A tie goes to the one that was changed later, and then to the last listed.
 */
export function bestOf<T>(
  candidates: readonly T[],
  versionOf: (item: T) => Version,
): T | undefined {
  const versions = candidates.map(versionOf)
  const idle = versions.flatMap(({ notBegunIn = [] }) => notBegunIn)
  const inOrder = candidates
    .filter((item) => !versions.some((other) => goesOnFrom(other, versionOf(item), idle)))
    .sort((a, b) => compareVersions(versionOf(a), versionOf(b)))
  const tips = new Map(inOrder.map((item) => [branchOf(versionOf(item)), item]))
  const compareTips = (a: Version, b: Version): number =>
    weightOf(a, versions) - weightOf(b, versions) || a.view - b.view
  return [...tips.values()].sort((a, b) => compareTips(versionOf(a), versionOf(b))).at(-1)
}

/** One tab's copy of the whole directory. */
export class Replica {
  tree = new Tree()
  version: Version = { branch: 0, view: 0, round: 0, seq: 0 }
  applied = new Map<PeerId, number>()

  /** A tab sends one request at a time, and sends it again to each new master. */
  hasApplied(origin: PeerId, request: number): boolean {
    return request <= (this.applied.get(origin) ?? 0)
  }

  /** Not simply the opposite of `hasApplied`, since the tab may have been forgotten. */
  lacks(origin: PeerId, request: number): boolean {
    const mayBeForgotten = !this.applied.has(origin) && this.applied.size === REMEMBERED_TABS
    return !this.hasApplied(origin, request) && !mayBeForgotten
  }

  /** Returns how many updates it has now. */
  apply(view: number, round: number, { origin, request, effects }: Change): number {
    this.tree.apply(effects)
    // A repeat, or the master's own list of the class, must not outrank the work of absent tabs.
    const isIdle = this.version.behind && (request === 0 || effects.length === 0)
    const term = isIdle ? {} : { view, round, behind: undefined, confirmed: undefined }
    this.version = { ...this.version, ...term, seq: this.version.seq + 1, by: origin }
    if (request > 0) setBounded(this.applied, origin, request, REMEMBERED_TABS)
    return this.version.seq
  }

  /** A branch with no update of its own is passed over, or unrelated copies would come to look alike. */
  branchIn(view: number): void {
    const { branch, branchedFrom = branch, view: updatedIn } = this.version
    const from = updatedIn < branch ? branchedFrom : branch
    this.version = { ...this.version, branch: view, branchedFrom: from }
  }

  noteConfirmed(confirmed: number): void {
    if (!this.version.behind) this.version = { ...this.version, confirmed }
  }

  noteBehind(): void {
    this.version = { ...this.version, behind: true }
  }

  awaitMasterIn(view: View): void {
    this.version = { ...this.version, notBegunIn: endingWith(view, this.version.notBegunIn) }
  }

  useIn(view: View): void {
    const { usedIn, notBegunIn } = this.version
    const views = { usedIn: endingWith(view, usedIn), notBegunIn: without(view, notBegunIn) }
    this.version = { ...this.version, ...views }
  }

  snapshot(): Snapshot {
    return { version: this.version, entries: [...this.tree.entries], applied: [...this.applied] }
  }

  restore({ version, entries, applied }: Snapshot): void {
    this.tree = new Tree()
    this.tree.apply(entries)
    this.version = version
    this.applied = new Map(applied)
  }
}

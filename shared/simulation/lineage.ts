import type { PeerId } from '../protocol/basics'
import { ViewInstalled } from '../protocol/view-notes'
import type { Note } from '../protocol/trace'
import type { Lives } from './lives'
import { onNote } from './room-steps'
import type { SimulatedRoom } from './simulated-room'

/** Where something happened: at that tab, in the view with that number. Every note is one. */
export type Place = Pick<Note, 'node' | 'view'>

export interface MajorityView {
  key: string
  number: number
  members: PeerId[]
  /** When the first member installed it. */
  at: number
  /** The other tabs that still had a lease then. */
  rivals: PeerId[]
  /** The views that led to it, and itself. */
  past: Set<MajorityView>
  /** Set if it needed no majority of the last one: it was told to go on, or began the room again. */
  fresh?: {
    /** The open tabs that it went on without. */
    leftOut: PeerId[]
    /** Its past, and that of its members' earlier tabs, whose stored view number they go on from. */
    known: Set<MajorityView>
  }
}

type Installed = Note<{
  key: string
  members: PeerId[]
  primary: boolean
  forced: boolean
  follows: number
}>

/**
 * The true descent of the majority views, which no tab can see. Each must know of all before it.
 * The exceptions are a view that was told to go on, and one that begins the room again. Such a view
 * and those that follow it are apart from the views that it did not know, until the two sides meet.
 */
export class Lineage {
  readonly problems: string[] = []
  /** In the order in which they began. */
  readonly views: MajorityView[] = []
  private readonly installed = new Map<PeerId, MajorityView[]>()

  constructor(
    private readonly room: SimulatedRoom,
    private readonly lives: Lives,
  ) {
    onNote(room, 'room', ViewInstalled, (note) => {
      if (!note.data.primary) return
      const known = this.views.find(({ key }) => key === note.data.key)
      const view = known ?? this.add(note)
      this.installed.set(note.node, [...(this.installed.get(note.node) ?? []), view])
      if (!known) this.judge(view, note)
    })
  }

  /** Whether two things happened in parts of the room that could not know of each other. */
  areApart(a: Place, b: Place): boolean {
    const [first, second] = [this.viewAt(a), this.viewAt(b)]
    if (!first || !second) return false
    return goesOnWithout(second, first, a.node) || goesOnWithout(first, second, b.node)
  }

  /** Whether just one of two things followed from some view that needed no majority of the last. */
  areOnTwoBranches(a: Place, b: Place): boolean {
    const pasts = [a, b].map((place) => this.viewAt(place)?.past)
    return this.views.some((view) => view.fresh && pasts[0]?.has(view) !== pasts[1]?.has(view))
  }

  /** The excuse for a failure whose two events could not know of each other. */
  readonly showTwoParts = ([a, b]: Place[]): boolean => Boolean(a && b && this.areApart(a, b))

  /** Whether some open tab is in a part that is apart from this tab's. */
  hasRival(node: PeerId): boolean {
    const now = (id: PeerId): Place => ({ node: id, view: Infinity })
    return this.room.tabs.some(({ member }) => this.areApart(now(node), now(member.id)))
  }

  /** The last majority view that the tab had installed by then. */
  private viewAt({ node, view }: Place): MajorityView | undefined {
    return this.installed.get(node)?.findLast(({ number }) => number <= view)
  }

  private pastOf(ids: PeerId[]): MajorityView[] {
    return ids.flatMap((id) => [...(this.installed.get(id)?.at(-1)?.past ?? [])])
  }

  /**
   * Numbers repeat in a room that began again or went on in two parts. So a view is known by its
   * members too, and one that these members followed already is the likeliest.
   */
  private followedBy({ node, data }: Installed): MajorityView | undefined {
    const { before } = this.lives.tab(node)?.member.membership.view ?? {}
    const named = before && (before.formed < data.follows ? before.attempts : [before.members])
    const fits = ({ number, members }: MajorityView): boolean =>
      number === data.follows && (named?.map(String).includes(String(members)) ?? true)
    return this.pastOf(data.members).findLast(fits) ?? this.views.findLast(fits)
  }

  private add(note: Installed): MajorityView {
    const { view: number, at } = note
    const { key, members, forced, follows } = note.data
    // A view need have no member of the last one, since a goodbye hands the history on.
    const followed = this.followedBy(note)?.past ?? []
    const past = new Set([...this.pastOf(members), ...followed])
    const rivals = this.room.tabs
      .filter(({ member }) => !members.includes(member.id) && member.membership.hasMajority())
      .map(({ member }) => member.id)
    const view: MajorityView = { key, number, members, at, rivals, past }
    past.add(view)
    const open = this.room.tabs.map(({ member }) => member.id)
    // A tab that comes to an empty room may go on from a stored view that was not the last.
    const beginsAgain = follows === 0 || !open.some((id) => this.installed.has(id))
    if (forced || beginsAgain) {
      const earlierTabs = this.pastOf(members.flatMap((id) => this.lives.before(id)))
      view.fresh = {
        leftOut: open.filter((id) => !members.includes(id)),
        known: new Set([...past, ...earlierTabs]),
      }
    }
    this.views.push(view)
    return view
  }

  private judge(view: MajorityView, note: Installed): void {
    const { key, forced, follows } = note.data
    const passedOver = view.fresh?.leftOut.find((id) => this.installed.has(id))
    if (passedOver && !forced)
      this.problems.push(`View ${key} began the room again, though ${passedOver} was open.`)

    const knownUpTo = view.fresh ? view.number - 1 : follows
    const unknown = this.views.find(
      (other) =>
        other !== view &&
        other.number > knownUpTo &&
        !goesOnWithout(view, other) &&
        !goesOnWithout(other, view),
    )
    if (unknown) this.problems.push(`View ${key} did not know of the majority ${unknown.key}.`)

    const rival = view.rivals.find((node) => !this.areApart(note, { node, view: Infinity }))
    if (rival) this.problems.push(`View ${key} began while ${rival} had its lease.`)
  }
}

/** Whether `view` follows from a fresh start that passed over `other`, or over that tab in it. */
function goesOnWithout(view: MajorityView, other: MajorityView, node?: PeerId): boolean {
  return [...view.past].some((start) => {
    if (!start.fresh || other.past.has(start)) return false
    const unknown = !start.fresh.known.has(other)
    if (!unknown && !start.fresh.leftOut.some((id) => id === node)) return false
    // The view in which the two sides meet still has both their holders. One tab that crosses over
    // is no meeting for a tab that goes on acting for the other side.
    const haveMet = (since: MajorityView): boolean =>
      since !== view &&
      since.past.has(start) &&
      !since.rivals.some((id) => id === node) &&
      (unknown ? since.past.has(other) : since.members.some((id) => id === node))
    return ![...view.past].some(haveMet)
  })
}

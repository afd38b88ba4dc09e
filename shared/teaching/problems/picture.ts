// A problem's picture, as plain data. What a student can tap, and a step can write on, is a place,
// and has an id. Where a place has a name of the teacher's, such as an event's, that is its id.

export interface Arrow {
  from: string
  to: string
  label?: string
  /** A marker is dashed, and a lost message ends in a cross. */
  style?: 'marker' | 'lost'
  /** It is still on its way, and so stops short. */
  waiting?: boolean
}

export interface Dot {
  id: string
  /** Counts from 0 at the left. Every message points to a later column. */
  column: number
  label?: string
  /** A lane is dead from a crash to the next recovery. An unseen dot is only an arrow's aim. */
  style?: 'crash' | 'recovery' | 'unseen'
}

/** A line for each process, with time running to the right. */
export interface SpaceTime {
  type: 'space-time'
  lanes: { name: string; note?: string; dots: Dot[] }[]
  arrows: Arrow[]
}

export interface Ring {
  type: 'ring'
  /** `turn` is how far round, from 0 to 1, clockwise from the top. */
  nodes: { id: string; turn: number; dead?: boolean; note?: string }[]
  key?: { label: string; turn: number }
}

/** A routing table, or vectors entry by entry. The first cell of a row is its heading. */
export interface Grid {
  type: 'grid'
  caption: string
  columns: string[]
  rows: { id?: string; text: string }[][]
}

export interface ClockFaces {
  type: 'clocks'
  clocks: { id: string; timeMs: number; reading: string; note?: string }[]
}

/** A fast and a slow clock, which move apart until they are synchronized. */
export interface Drift {
  type: 'drift'
  /** As the teacher wrote it. */
  drift: string
  fastPpm: number
  slowPpm: number
  bound?: string
}

/** A map, a tree or a chain. `y` goes up, and both axes have the same scale. */
export interface Plane {
  type: 'plane'
  caption?: string
  /** A point is a disc with its id in it, unless it has a `mark`. */
  points: {
    id: string
    x: number
    y: number
    mark?: 'dot' | 'cross'
    dead?: boolean
    note?: string
  }[]
  links?: { from: string; to: string; label?: string; directed?: boolean }[]
  /** One that is `old` is pale. */
  circles?: { x: number; y: number; radius: number; old?: boolean }[]
  /** The part that is shown, by its centre and size. By default it just holds the points. */
  frame?: { x: number; y: number; width: number; height: number }
}

export type Picture = SpaceTime | Ring | Grid | ClockFaces | Drift | Plane

/** What a step adds to the pictures. */
export interface Drawing {
  /** By place. These stay, until a later step writes at the same place. */
  writes?: [place: string, text: string][]
  /** These stay too. */
  dots?: (Dot & { lane: string })[]
  arrows?: Arrow[]
  /** The last dot that it includes on each lane. It stays until a later step draws another. */
  cut?: string[]
  /** The cut is still being made, and crosses only the lanes of its dots. */
  cutIsPartial?: boolean
  /** The places that this step is about. */
  lit?: string[]
}

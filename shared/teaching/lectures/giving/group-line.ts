import type { PeerId } from '../../../protocol/basics'
import type { Students } from '../../../protocol/breakout'
import type { HandoutPiece } from '../../../protocol/lecture'
import type { Signal } from '../../../runtime/signal'

/** What a lecture needs of the line through the server, while the class is in groups. */
export interface GroupLine {
  readonly studentsCame: Signal<[Students]>
  readonly pieceCame: Signal<[HandoutPiece]>
  /** From the teacher to those students. */
  handOut(to: PeerId[], piece: HandoutPiece): void
}

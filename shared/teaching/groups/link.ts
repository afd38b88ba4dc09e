import type { Progress, Rules, Teaching } from '../../protocol/breakout'
import type { Signal } from '../../runtime/signal'
import type { GroupLine } from '../lectures/giving/group-line'

export const SERVER_OFFLINE = 'The groups are reached through the server, which is offline.'

/** A tab's line to the rest of a class in groups. It goes through the server. */
export interface ClassLink extends GroupLine {
  readonly isOpen: boolean
  /** What the server knew at this tab's latest welcome. */
  readonly teaching: Teaching
  readonly reopened: Signal
  readonly rulesCame: Signal<[Rules]>
  teach(teaching: Teaching): void
  report(progress: Progress): void
}

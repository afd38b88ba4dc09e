// What a beat says of the checks. They judge the whole room at once, while a lesson tells of a few
// tabs, one step at a time.

import type { PeerId } from '../../protocol/basics'
import type { CheckStatus } from '../../runtime/commands/room'
import type { Scene } from './beat'

/** With a space at each end, so that "P1" is not found in "P12". */
const wordsOf = (text: string): string =>
  ` ${text
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .join(' ')} `

/**
 * Only those that the script has come to. A check tells of the first case that it finds, and if that
 * is of a tab with no role, its message is left out.
 */
export function checksOfBeat(
  { checks, cast, tabs }: Pick<Scene, 'checks' | 'cast' | 'tabs'>,
  all: CheckStatus[],
  nameOf: (tab: PeerId) => string,
): CheckStatus[] {
  const bystanders = tabs.filter((tab) => !cast.some(({ id }) => id === tab)).map(nameOf)
  const namesBystander = ({ message = '' }: CheckStatus): boolean =>
    bystanders.some((name) => wordsOf(message).includes(wordsOf(name)))
  return all
    .filter(({ id }) => checks.includes(id))
    .map((check) => (namesBystander(check) ? { ...check, message: undefined } : check))
}

import { shorten } from '../../helpers/wording'
import type { LabState } from '../../protocol/snapshot'
import type { Message, Node } from '../../runtime/algorithm'
import { clock } from '../clocks/clock'
import { election } from '../election/election'
import { lock } from '../mutex/lock'
import { account } from '../ordering/account'
import { causalChat } from '../ordering/causal-chat'
import { logicalClocks } from '../ordering/logical-clocks'

const HELD_RECORDED = 50
const HELD_CHARS = 60

/** All labs share one FIFO link to each peer, so the markers cut through them at the same place. */
export function labState(node: Pick<Node<Message>, 'use'>): LabState {
  const chat = node.use(causalChat)
  return {
    clockMs: node.use(clock).peek(),
    lamport: node.use(logicalClocks).lamport,
    chatDelivered: chat.delivered.length,
    chatHeld: chat.held.slice(0, HELD_RECORDED).map(({ author, text }) => ({
      from: author,
      text: shorten(text, HELD_CHARS),
    })),
    lock: node.use(lock).state,
    coordinator: node.use(election).coordinator,
    account: node.use(account).replica.cents / 100,
  }
}

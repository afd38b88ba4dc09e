import type { PeerId } from '../../protocol/basics'
import type { WatchMessage } from '../../protocol/watch'

/** Sends on the watch lane. A message to this tab itself is handled at once. */
export type SendWatch = (to: PeerId | readonly PeerId[], message: WatchMessage) => void

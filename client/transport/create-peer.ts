import Peer from 'simple-peer/simplepeer.min.js'
import type { Welcome } from '../../shared/protocol/signaling'
import { iceServersFor } from './ice'

/** simple-peer, without two kinds of timer that would keep waking the tab. */
class QuietPeer extends Peer {
  declare private _closingInterval: number

  constructor(options: Peer.Options) {
    super(options)
    // It polls each channel for one that is stuck closing. `Channel` finds those by probing.
    this.once('connect', () => clearInterval(this._closingInterval))
  }

  /** Hands each frame straight on. A stream would set a timer after each, to ask for more. */
  override push(frame: unknown): boolean {
    return frame === null ? super.push(null) : this.emit('data', frame)
  }
}

export function createPeer(initiator: boolean, welcome: Welcome): Peer.Instance {
  const config = { iceServers: iceServersFor(location.hostname, welcome) }
  // Both ends make the channel, which saves a round trip; objectMode keeps text as text.
  const channelConfig = { negotiated: true, id: 0 }
  return new QuietPeer({ initiator, config, channelConfig, objectMode: true })
}

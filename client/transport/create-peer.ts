import Peer from 'simple-peer/simplepeer.min.js'
import type { Welcome } from '../../shared/protocol/signaling'
import { iceServersFor } from './ice'
import { OwnAddress } from './own-address'
import { mayBeSafari } from './safari'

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

/** A tab that has registered again may be on another network. */
const ownAddresses = new WeakMap<Welcome, OwnAddress>()

/** Call it at each welcome. Connections that are made before it has an answer ask for themselves. */
export function findOwnAddress(welcome: Welcome): void {
  const { length } = iceServersFor(location.hostname, welcome)
  // Several servers may give several answers. Safari's direct links are untested, so it always asks.
  if (length !== 1 || welcome.iceServers.length > 0 || mayBeSafari()) return
  try {
    ownAddresses.set(welcome, new OwnAddress(createPeer(true, welcome)))
  } catch {
    // Each channel finds out for itself that WebRTC is off, and says so.
  }
}

export function createPeer(initiator: boolean, welcome: Welcome): Peer.Instance {
  const own = ownAddresses.get(welcome)
  const config = { iceServers: own?.isKnown ? [] : iceServersFor(location.hostname, welcome) }
  // Both ends make the channel, which saves a round trip; objectMode keeps text as text.
  const channelConfig = { negotiated: true, id: 0 }
  const peer = new QuietPeer({ initiator, config, channelConfig, objectMode: true })
  if (own?.isKnown) own.offerOn(peer)
  return peer
}

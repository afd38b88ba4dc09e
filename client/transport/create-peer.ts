import Peer from 'simple-peer/simplepeer.min.js'
import type { Welcome } from '../../shared/protocol/signaling'
import { iceServersFor } from './ice'

export function createPeer(initiator: boolean, welcome: Welcome): Peer.Instance {
  const config = { iceServers: iceServersFor(location.hostname, welcome) }
  // Both ends make the channel, which saves a round trip; objectMode keeps text as text.
  const channelConfig = { negotiated: true, id: 0 }
  return new Peer({ initiator, config, channelConfig, objectMode: true })
}

// The pages that Cohort is measured against: a bare simple-peer mesh, and a PeerJS one.

import { Peer as PeerJs, type DataConnection } from 'peerjs'
import SimplePeer from 'simple-peer/simplepeer.min.js'
import { io } from 'socket.io-client'

const config = { iceServers: [] }
const senders: ((text: string) => void)[] = []
export const heardAt: number[] = []
const hear = (): number => heardAt.push(performance.timeOrigin + performance.now())

export const links = (): number => senders.length
export const broadcast = (text: string): void => senders.forEach((send) => send(text))

export function join(library: 'simple-peer' | 'peerjs', peerJsPort: number): void {
  const socket = io({ transports: ['websocket'], autoConnect: false })
  if (library === 'peerjs') {
    const peer = new PeerJs({ host: location.hostname, port: peerJsPort, config })
    const adopt = (link: DataConnection): void => {
      link.on('open', () => senders.push((text) => void link.send(text))).on('data', hear)
    }
    peer.on('connection', adopt)
    peer.on('open', (id) =>
      socket.connect().emit('hello', id, (earlier: string[]) => {
        for (const other of earlier) adopt(peer.connect(other, { reliable: true }))
      }),
    )
    return
  }
  const peers = new Map<string, SimplePeer.Instance>()
  const open = (id: string, initiator: boolean): SimplePeer.Instance => {
    const peer = new SimplePeer({ initiator, config })
    peer.on('signal', (data) => socket.emit('signal', id, data))
    peer.on('connect', () => senders.push((text) => peer.send(text))).on('data', hear)
    peers.set(id, peer)
    return peer
  }
  socket.on('signal', (from: string, data: SimplePeer.SignalData) =>
    (peers.get(from) ?? open(from, false)).signal(data),
  )
  socket
    .connect()
    .emit('hello', null, (earlier: string[]) => earlier.forEach((id) => open(id, true)))
}

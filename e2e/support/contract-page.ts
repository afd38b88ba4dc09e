// Bundled into a page by transport.spec.ts, to hold the real transport to its contract.

import type Peer from 'simple-peer'
import { browserEnvironment, randomHex } from '../../client/transport/environment'
import { createPeer } from '../../client/transport/create-peer'
import { PeerTransport } from '../../client/transport/peer-transport'
import { ServerLink } from '../../client/transport/server-link'
import { TRANSPORT_CONTRACT } from '../../shared/runtime/net/transport-contract'

const refuse = (): Peer.Instance => {
  throw new Error('No WebRTC')
}

export async function runClause(name: string, path: 'direct' | 'relay'): Promise<void> {
  const env = browserEnvironment()
  const room = randomHex(8)
  const opened: PeerTransport[] = []
  await TRANSPORT_CONTRACT[name]?.({
    path,
    connect: () =>
      new Promise((resolve) => {
        const request = { room, name: 'Tab', intent: 'either', secret: randomHex(16) } as const
        const server = new ServerLink(env, new URL(location.origin), request)
        server.welcomed.on((welcome) => {
          const transport = new PeerTransport(
            env,
            server,
            welcome,
            path === 'direct' ? createPeer : refuse,
          )
          opened.push(transport)
          resolve(transport)
        })
      }),
    async until(condition) {
      for (const end = env.now() + 30_000; !condition();) {
        if (env.now() > end) throw new Error(`It never came true: ${String(condition)}`)
        await new Promise((resolve) => setTimeout(resolve, 10))
      }
    },
  })
  for (const transport of opened) transport.close('')
}

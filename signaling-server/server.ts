import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import type { AddressInfo } from 'node:net'
import { listenAlone } from './listen'
import { servePages } from './pages'
import { attachSignaling, type Signaling, type SignalingOptions } from './signaling'
import { startStun } from './stun'
import type { UdpService } from './udp'
import { refuseStrayUpgrades } from './upgrades'

export interface ServerOptions extends SignalingOptions {
  /** 0 takes any free port. */
  port: number
  /** The built page. */
  pageFolder?: string
  tls?: { cert: Buffer; key: Buffer }
}

export interface CohortServer extends Signaling {
  port: number
  stunPort: number | null
}

/** The page, signaling and STUN, all on one port number. */
export async function startServer(options: ServerOptions): Promise<CohortServer> {
  const pages = servePages(options.pageFolder, () => signaling.stats(), options.lecture)
  const http = options.tls ? createSecureServer(options.tls, pages) : createServer(pages)
  let stun: UdpService | undefined = undefined
  const signaling = attachSignaling(http, () => stun?.port ?? null, options)
  refuseStrayUpgrades(http)
  await listenAlone(http, options.port)
  // A connection that cannot be accepted is no reason to drop the others.
  http.on('error', () => undefined)
  const { port } = http.address() as AddressInfo
  // With no UDP at all, tabs still have the relay.
  stun = await startStun(port).catch(() => undefined)
  return {
    ...signaling,
    port,
    stunPort: stun?.port ?? null,
    close() {
      stun?.close()
      return signaling.close()
    },
  }
}

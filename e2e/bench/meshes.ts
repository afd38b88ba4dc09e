import { once } from 'node:events'
import { createServer, type Server as HttpServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Page } from '@playwright/test'
import { PeerServer } from 'peer'
import { Server } from 'socket.io'
import type { Classroom } from '../classroom'
import { bundleForPage } from '../support/bundle'

/** One way to build a mesh, as expressions for its pages. Loading the page is never timed. */
export interface Mesh {
  load(page: Page): Promise<void>
  join: string
  /** How many direct links the page has. */
  links: string
  /** Whether the page shows what it has to show. */
  drawn: string
  broadcast: string
  /** When each broadcast arrived. */
  heardAt: string
  close(): Promise<void>
}

export function cohortMesh(classroom: Classroom): Mesh {
  return {
    async load(page) {
      await page.goto(`${classroom.url}/?room=${classroom.room}`)
      await page.getByLabel('Your name').fill(classroom.nextName())
    },
    join: "document.querySelector('form').requestSubmit()",
    links: "(window.cohort?.peers().filter(({ path }) => path === 'direct').length ?? 0)",
    drawn: "document.querySelector('nav') !== null",
    broadcast: "cohort.chat.send('hello')",
    heardAt: '(window.cohort?.chat.messages().map(({ deliveredAt }) => deliveredAt) ?? [])',
    close: async () => undefined,
  }
}

export async function baselineMesh(library: 'simple-peer' | 'peerjs', host: string): Promise<Mesh> {
  const script = await bundleForPage(new URL('baseline-page.ts', import.meta.url), 'mesh')
  const http = createServer((_, response) =>
    response.setHeader('Content-Type', 'text/html').end('<title>mesh</title>'),
  )
  const io = new Server(http)
  const joined: string[] = []
  io.on('connection', (socket) => {
    socket.on('hello', (id: string | null, reply: (earlier: string[]) => void) => {
      reply([...joined])
      joined.push(id ?? socket.id)
    })
    socket.on('signal', (to: string, data: unknown) => io.to(to).emit('signal', socket.id, data))
  })
  await once(http.listen(0), 'listening')
  const broker = await new Promise<HttpServer>((resolve) =>
    PeerServer({ port: 0, host: '0.0.0.0' }, resolve),
  )
  const portOf = (server: HttpServer): number => (server.address() as AddressInfo).port
  return {
    async load(page) {
      await page.goto(`http://${host}:${portOf(http)}`)
      await page.evaluate(script)
    },
    join: `mesh.join('${library}', ${portOf(broker)})`,
    links: 'mesh.links()',
    drawn: 'true',
    broadcast: "mesh.broadcast('hello')",
    heardAt: 'mesh.heardAt',
    async close() {
      broker.close()
      http.closeAllConnections()
      await io.close()
    },
  }
}

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { connect, type AddressInfo } from 'node:net'
import { test } from '@playwright/test'
import { onPath } from '../scripts/lib/browsers.js'
import { tabsAt } from '../signaling-server/testing/health'
import { freePort } from '../signaling-server/testing/programs'
import { expect, waitForMesh } from './fixture'
import { LAN_HOST } from './support/chromium'
import { startCommand } from './support/command'
import { joinAt } from './support/page'

/** A reverse proxy that serves Cohort under /cohort/, and names the true host only in a header. */
async function startProxy(target: () => number) {
  const forwarded = ({ headers }: { headers: Record<string, unknown> }) =>
    ({
      ...headers,
      host: 'backend',
      'x-forwarded-host': headers.host,
      'x-forwarded-for': '192.0.2.1',
    }) as Record<string, string>
  const proxy = createServer((incoming, response) => {
    if (!incoming.url!.startsWith('/cohort/')) return response.writeHead(404).end()
    const options = {
      host: '127.0.0.1',
      port: target(),
      path: incoming.url!.slice(7),
      method: incoming.method,
      headers: forwarded(incoming),
    }
    const outgoing = request(options, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    )
    incoming.pipe(outgoing.on('error', () => response.destroy()))
  })
  proxy.on('upgrade', (incoming, socket) => {
    const backend = connect(target(), '127.0.0.1')
    const lines = Object.entries(forwarded(incoming)).map(([name, value]) => `${name}: ${value}`)
    backend.write([`GET ${incoming.url!.slice(7)} HTTP/1.1`, ...lines, '', ''].join('\r\n'))
    socket.pipe(backend).pipe(socket)
    backend.on('error', () => socket.destroy())
    socket.on('error', () => backend.destroy())
  })
  await once(proxy.listen(0), 'listening')
  return {
    base: `http://${LAN_HOST}:${(proxy.address() as AddressInfo).port}/cohort/`,
    close: () => proxy.close(),
  }
}

test('it works behind a reverse proxy, under a path', async ({ context }) => {
  const server = await startCommand(['--port', '0'])
  const proxy = await startProxy(() => server.port)
  try {
    const tabs = [
      await joinAt(context, proxy.base, 'Ada'),
      await joinAt(context, proxy.base, 'Ben'),
    ]
    await waitForMesh(tabs, 'direct')
    await expect(tabs[0].page.getByLabel('Link to this room')).toHaveValue(
      `${proxy.base}?room=class`,
    )
  } finally {
    proxy.close()
    await server.stop()
  }
})

test('two processes share a room through Redis, and the class outlives Redis and either of them', async ({
  context,
}, info) => {
  test.skip(!onPath('redis-server'), 'redis-server is not on PATH.')
  const port = String(await freePort())
  const startRedis = async () => {
    const child = spawn('redis-server', [
      '--port',
      port,
      '--bind',
      '127.0.0.1',
      '--save',
      '',
      '--dir',
      info.outputPath(),
    ])
    await new Promise<void>((resolve) =>
      child.stdout.on('data', (text) => /Ready to accept/.test(text) && resolve()),
    )
    return child
  }
  const args = ['--port', '0', '--redis', `redis://127.0.0.1:${port}`]
  await expect(startCommand(args)).rejects.toThrow('Redis cannot be reached')

  let redis = await startRedis()
  const [first, second] = await Promise.all([startCommand(args), startCommand(args)])
  let balancedTo = second.port
  const proxy = await startProxy(() => balancedTo)
  try {
    const ada = await joinAt(context, `http://${LAN_HOST}:${first.port}/`, 'Ada')
    const ben = await joinAt(context, proxy.base, 'Ben')
    await waitForMesh([ada, ben], 'direct')
    expect(await ben.cohort.room.host()).toBe(ada.id)

    redis.kill()
    await expect.poll(tabsAt(first)).toBe(1)
    await ada.cohort.chat.send('without Redis')
    await expect.poll(() => ben.cohort.chat.messages()).toHaveLength(1)
    redis = await startRedis()
    await expect.poll(tabsAt(first)).toBe(2)

    balancedTo = first.port
    expect(await second.stop()).toBe(0)
    const cleo = await joinAt(context, proxy.base, 'Cleo')
    await waitForMesh([ada, ben, cleo], 'direct')
    await expect.poll(() => cleo.cohort.chat.messages()).toHaveLength(1)
  } finally {
    proxy.close()
    await Promise.all([first.stop(), second.stop()])
    redis.kill()
  }
})

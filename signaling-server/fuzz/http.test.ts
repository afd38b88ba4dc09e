import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startCommand } from '../testing/command'
import { temporaryFolder } from '../testing/folder'
import { joinRequest, joinTab } from '../testing/tab'
import { POLLING, request, UPGRADE, WEBSOCKET, Wire } from '../testing/wire'
import { bytes, damaged, fuzz, sample } from './cases'

const junk = bytes.map((raw) => raw.toString('latin1').replace(/\p{Cc}/gu, ''))
const mostly = (...usual: string[]) =>
  fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...usual) }, junk)

const path = fc.oneof(
  fc.constantFrom('/', '/index.html', '/healthz', POLLING, WEBSOCKET),
  fc
    .tuple(
      mostly('/', '//', '*', 'http://', 'http://[', '/assets/', '/socket.io/?', POLLING, WEBSOCKET),
      fc.array(
        mostly(
          ...['%', '%00', '%zz', '%c0%af', '../', '\\', '?', '#', '__proto__', 'index.html'],
          ...['&j=0', '&b64=1', '&EIO=3', '&sid=__proto__', '&transport=webtransport'],
        ),
        { maxLength: 3 },
      ),
    )
    .map(([start, rest]) => start + rest.join('')),
)
const host = mostly('cohort.test', '', '[', 'a:99999', 'xn--', '\xc3\x80.test', 'a b')
const header = fc.oneof(
  ...Object.entries({
    Range: mostly('bytes=5-2', 'bytes=-1', 'bytes=9999999-', 'bytes=0-0,2-1', 'bytes=1--5'),
    'Accept-Encoding': mostly('br', 'gzip', 'gzip;q=0', '*;q=x', ',;='),
    'If-None-Match': mostly('*', '"', 'W/'),
    Host: host,
    'X-Forwarded-Host': host,
    Origin: fc.oneof(
      mostly('null', 'file://'),
      host.map((name) => `http://${name}`),
    ),
    Expect: mostly('100-continue'),
    Connection: mostly('close', 'Upgrade'),
    Upgrade: mostly('h2c', 'websocket'),
    'Content-Length': mostly('-1', '0', '5', '99999999999999999999'),
    'Transfer-Encoding': mostly('chunked'),
    'Sec-WebSocket-Protocol': mostly(',', 'a, a'),
    'Sec-WebSocket-Extensions': mostly('permessage-deflate; ='),
    Cookie: mostly('x'.repeat(20_000)),
  }).map(([name, value]) => fc.tuple(fc.constant(name), value)),
)
const wellFormed = fc
  .tuple(
    fc.oneof(fc.constant('GET'), fc.constantFrom('GET', 'HEAD', 'POST', 'OPTIONS', 'CONNECT')),
    path,
    fc.constantFrom({}, {}, UPGRADE),
    fc.array(header, { maxLength: 3 }),
    fc.constantFrom('', '', '', '40', '5\r\nab'),
  )
  .map(([method, target, upgrade, headers, body]) =>
    request(method, target, { ...upgrade, ...Object.fromEntries(headers) }, body),
  )
const connection = fc.record({
  requests: fc.array(fc.oneof({ weight: 6, arbitrary: wellFormed }, damaged(wellFormed), bytes), {
    minLength: 1,
    maxLength: 3,
  }),
  ending: fc.constantFrom('end', 'reset', 'late reset'),
  /** At an HTTPS server, these go with no TLS. */
  bare: fc.constantFrom(false, false, false, true),
})

function certificate() {
  const folder = temporaryFolder()
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')]
  const args = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=localhost']
  spawnSync('openssl', [...args, '-out', cert, '-keyout', key])
  return ['--cert', cert, '--key', key]
}

test.for([
  ['http', 500],
  ['https', 80],
] as const)('no %s request stops the server', async ([scheme, count], { skip }) => {
  const secure = scheme === 'https'
  skip(secure && spawnSync('openssl', ['version']).status !== 0, 'openssl is not installed.')
  const server = await startCommand(secure ? certificate() : [])
  const visitor = new Wire(server.port, secure)
  const expectPage = async () => {
    visitor.heard = ''
    await visitor.send(request('GET', '/'))
    expect(await visitor.hear(/^[^]*<\/html>\n/)).toMatch(/^HTTP\/1.1 200 /)
  }
  await fuzz(server, sample(connection, count), async ({ requests, ending, bare }) => {
    const wire = await new Wire(server.port, secure && !bare).send(Buffer.concat(requests))
    // By then the server has, as a rule, read the requests too.
    if (ending === 'late reset') await expectPage()
    await (ending === 'end' ? wire.end() : wire.reset())
    await expectPage()
  })
  const tab = await joinTab(`${scheme}://127.0.0.1:${server.port}`, joinRequest('class'))
  expect(tab.self.name).toBe('Ada')
})

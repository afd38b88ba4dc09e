import packet from 'dns-packet'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startCommand } from '../testing/command'
import { joinRequest, joinTab } from '../testing/tab'
import { Wire } from '../testing/wire'
import { bytes, damaged, fuzz, sample, word } from './cases'
import { datagramsTo } from './datagrams'

const RECORD = { name: 'good.example', type: 'A', data: '192.0.2.1', ttl: 60 } as const
const GOOD = packet.encode({ id: 7, questions: [{ name: RECORD.name, type: 'A' }] })
const counted = (body: Buffer) => Buffer.concat([word(body.length), body])

const label = fc.oneof(
  fc
    .constantFrom('a', 'example', '.', '..', '\n.', '\\', 'x'.repeat(63))
    .map((text) => Buffer.from(text)),
  bytes.map((raw) => raw.subarray(0, 63)),
)
const name = fc
  .tuple(fc.array(label, { maxLength: 4 }), fc.constantFrom([0], [0], [0], [0xc0, 12], [0xc0, 0]))
  .map(([labels, end]) => Buffer.from([...labels.flatMap((raw) => [raw.length, ...raw]), ...end]))
const type = fc.oneof(fc.constantFrom(1, 16, 41, 255), fc.nat(65), fc.nat(0xffff))
const question = fc
  .tuple(name, type, fc.constantFrom(1, 1, 1, 3, 0xffff))
  .map(([owner, kind, group]) => Buffer.concat([owner, word(kind), word(group)]))
const record = fc
  .tuple(question, fc.oneof(bytes, name))
  .map(([head, data]) => Buffer.concat([head, Buffer.alloc(4), counted(data)]))
const query = fc
  .tuple(
    fc.oneof({ weight: 4, arbitrary: fc.constant(0x100) }, fc.nat(0xffff)),
    question,
    fc.array(record, { maxLength: 2 }),
  )
  .map(([flags, asked, more]) =>
    Buffer.concat([...[1, flags, 1, 0, 0, more.length].map(word), asked, ...more]),
  )
const message = fc.oneof(query, query, damaged(query), bytes)

/** A tab's answer is input too. */
const answer = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.record({
    status: fc.constant('NOERROR'),
    records: fc.array(
      fc.record({
        name: fc.constantFrom('a.example', 'a\\.b.example', '.', ''),
        type: fc.constantFrom('A', 'AAAA', 'CNAME', 'MX', 'SOA', 'SRV', 'TXT'),
        data: fc.oneof(fc.constantFrom('192.0.2.1', '::1', 'a.', '1 a.', '"\\999"'), fc.string()),
        ttl: fc.constantFrom(0, 60, 2 ** 31 - 1, 2 ** 32),
      }),
      { maxLength: 2 },
    ),
  }),
)

test('no DNS message, by UDP or TCP, stops the server', async () => {
  const server = await startCommand(['--dns-port', '0', '--dns-room', 'class'])
  const { socket } = await joinTab(`http://127.0.0.1:${server.port}`, joinRequest('class'))
  let nextAnswer: unknown
  socket.on('ask', ({ name }, reply) =>
    reply(name.startsWith(RECORD.name) ? { status: 'NOERROR', records: [RECORD] } : nextAnswer),
  )
  const [sender, asker] = [await datagramsTo(server.dnsPort), await datagramsTo(server.dnsPort)]
  const stream = fc.array(fc.oneof(message.map(counted), damaged(message.map(counted))), {
    minLength: 1,
    maxLength: 3,
  })
  const cases = fc.record({ message, stream, answer, reset: fc.boolean() })
  const answered = { id: 7, answers: [{ data: RECORD.data }] }

  await fuzz(server, sample(cases, 300), async ({ message, stream, answer, reset }) => {
    nextAnswer = answer
    await sender.send(message)
    const wire = await new Wire(server.dnsPort).send(Buffer.concat(stream))
    await (reset ? wire.reset() : wire.end())
    const byTcp = await (await new Wire(server.dnsPort).send(counted(GOOD))).end()
    expect(packet.streamDecode(Buffer.from(byTcp, 'latin1'))).toMatchObject(answered)
    expect(packet.decode(await asker.ask(GOOD))).toMatchObject(answered)
  })
})

import stun from '@msimerson/stun'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { startCommand } from '../testing/command'
import { joinRequest, joinTab } from '../testing/tab'
import { bytes, damaged, fuzz, sample, word } from './cases'
import { datagramsTo } from './datagrams'

const GOOD = stun.createMessage(stun.constants.STUN_BINDING_REQUEST, Buffer.alloc(12, 7)).toBuffer()

const attribute = fc
  .tuple(
    fc.oneof(
      fc.nat(0x30),
      fc.nat(0x30).map((n) => 0x8000 + n),
    ),
    fc.oneof(
      bytes,
      fc.constantFrom(0, 4, 8, 20, 1_000).map((length) => Buffer.alloc(length)),
    ),
    fc.option(fc.nat(0xffff), { freq: 2 }),
  )
  .map(([type, body, claimed]) =>
    Buffer.concat([word(type), word(claimed ?? body.length), body, Buffer.alloc(-body.length & 3)]),
  )
const message = fc
  .tuple(fc.oneof(fc.constant(1), fc.nat(0xffff)), fc.array(attribute, { maxLength: 4 }))
  .map(([type, attributes]) => {
    const body = Buffer.concat(attributes)
    return Buffer.concat([word(type), word(body.length), GOOD.subarray(4), body])
  })

test('no STUN packet stops the server', async () => {
  const server = await startCommand([])
  const { stunPort } = await joinTab(`http://127.0.0.1:${server.port}`, joinRequest('class'))
  const [sender, asker] = [await datagramsTo(stunPort!), await datagramsTo(stunPort!)]
  await fuzz(server, sample(fc.oneof(bytes, message, damaged(message)), 600), async (packet) => {
    await sender.send(packet)
    const address = stun.decode(await asker.ask(GOOD)).getXorAddress()
    expect(address).toMatchObject({ address: '127.0.0.1', port: asker.port })
  })
})

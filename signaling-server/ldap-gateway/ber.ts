// The part of BER that LDAP uses (RFC 4511, section 5.1), on top of asn1js.

import { Constructed, fromBER, Integer, Primitive, type BaseBlock } from 'asn1js'
import { fromOctets, toOctets } from '../../shared/formats/bytes'
import { causeOf } from '../../shared/protocol/decode'

const REQUEST_LIMITS = {
  bytes: 65_536,
  /** Deeper than a filter may be, so that such a filter is refused with a result of its own. */
  depth: 100,
  elements: 10_000,
}

/** A tag is written as its byte: two bits of class, one for "constructed", and five of number. */
export const BOOLEAN = 0x01
const INTEGER = 0x02
const OCTET_STRING = 0x04
export const ENUMERATED = 0x0a
export const SEQUENCE = 0x30
export const SET = 0x31
const CONSTRUCTED = 0x20
const LONG_LENGTH = 0x80
const MOST_LENGTH_BYTES = 4

/** The bytes are no LDAP request. */
export class Malformed extends Error {}

export interface Element {
  tag: number
  content: Buffer
  children: Element[]
}

/** The size of the message that `bytes` start with, or undefined if its header is not all there. */
export function messageSize(bytes: Buffer): number | undefined {
  const [tag = SEQUENCE, first] = bytes
  if (tag !== SEQUENCE) throw new Malformed('This is not LDAP. The gateway does not speak TLS.')
  if (first === undefined) return undefined
  if (first < LONG_LENGTH) return 2 + first
  const lengthBytes = first - LONG_LENGTH
  if (lengthBytes === 0 || lengthBytes > MOST_LENGTH_BYTES) {
    throw new Malformed('A request must state its length, in at most four bytes.')
  }
  if (bytes.length < 2 + lengthBytes) return undefined
  const size = 2 + lengthBytes + bytes.readUIntBE(2, lengthBytes)
  if (size <= REQUEST_LIMITS.bytes) return size
  throw new Malformed(`A request can have at most ${REQUEST_LIMITS.bytes} bytes.`)
}

export function decodeMessage(bytes: Buffer): Element {
  if (messageSize(bytes) !== bytes.length) throw new Malformed('The request is cut short.')
  return elementOf(parse(bytes))
}

function parse(bytes: Buffer): BaseBlock {
  try {
    const { offset, result } = fromBER(bytes, {
      maxDepth: REQUEST_LIMITS.depth,
      maxNodes: REQUEST_LIMITS.elements,
      parseEmbedded: false,
      requireFullInput: true,
    })
    if (offset < 0) throw new Error(result.error)
    return result
  } catch (cause) {
    // asn1js reports most faults in its result, but throws for some, such as a bad date.
    throw new Malformed(`The request cannot be decoded: ${causeOf(cause)}.`, { cause })
  }
}

function elementOf({ idBlock, lenBlock, valueBlock, valueBeforeDecodeView }: BaseBlock): Element {
  const content = Buffer.from(
    valueBeforeDecodeView.subarray(idBlock.blockLength + lenBlock.blockLength),
  )
  // asn1js lets an element run past the end of its parent.
  if (lenBlock.isIndefiniteForm || content.length !== lenBlock.length) {
    throw new Malformed('A part of the request is not as long as it says.')
  }
  const inside = idBlock.isConstructed && 'value' in valueBlock ? valueBlock.value : []
  const children = Array.isArray(inside) ? inside.map(elementOf) : []
  return { tag: valueBeforeDecodeView[0] ?? 0, content, children }
}

function expected(what: string, element: Element | undefined, tag: number): Element {
  if (element?.tag === tag) return element
  throw new Malformed(`The request's ${what} is missing, or of the wrong type.`)
}

export const readList = (what: string, element?: Element, tag = SEQUENCE): Element[] =>
  expected(what, element, tag).children

export const readText = (what: string, element?: Element, tag = OCTET_STRING): string =>
  fromOctets(expected(what, element, tag).content.toString('latin1'))

export const readFlag = (what: string, element?: Element, tag = BOOLEAN): boolean =>
  expected(what, element, tag).content.some((byte) => byte !== 0)

/** Every number in LDAP is from 0 to 2³¹ − 1. */
export function readNumber(what: string, element?: Element, tag = INTEGER): number {
  const { content } = expected(what, element, tag)
  const value =
    content.length >= 1 && content.length <= 4 ? content.readIntBE(0, content.length) : -1
  if (value < 0) throw new Malformed(`The request's ${what} is out of range.`)
  return value
}

const idBlockOf = (tag: number): { tagClass: number; tagNumber: number } => ({
  tagClass: (tag >> 6) + 1,
  tagNumber: tag & (CONSTRUCTED - 1),
})

export const list = (value: BaseBlock[], tag = SEQUENCE): BaseBlock =>
  new Constructed({ idBlock: idBlockOf(tag), value })

export const text = (value: string, tag = OCTET_STRING): BaseBlock =>
  new Primitive({ idBlock: idBlockOf(tag), valueHex: Buffer.from(toOctets(value), 'latin1') })

export function number(value: number, tag = INTEGER): BaseBlock {
  const valueHex = new Integer({ value }).valueBlock.valueHexView
  return new Primitive({ idBlock: idBlockOf(tag), valueHex })
}

export const encode = (block: BaseBlock): Buffer => Buffer.from(block.toBER())

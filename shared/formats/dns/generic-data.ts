// RFC 3597's way to write any record's data: \#, a length, and the bytes in hexadecimal.

import { bytesOfHex } from '../bytes'
import { LABEL_BYTES } from './names'
import { escapeOctets, type Token } from './tokens'

export type Field = 'ipv4' | 'ipv6' | 'name' | 'short' | 'serial' | 'period'

export const isGeneric = ([first]: readonly Token[]): boolean =>
  first?.text === '\\#' && !first.quoted

/** The same data in the type's usual words. */
export function fromGeneric(tokens: readonly Token[], fields: Field[] | 'strings'): Token[] {
  const wire = new Wire(bytesOf(tokens))
  const words = fields === 'strings' ? wire.strings() : fields.map((field) => wire.field(field))
  if (!wire.done) throw new Error('The data after \\# is too long for this type.')
  return words.map((text) => ({ text, quoted: false }))
}

function bytesOf(tokens: readonly Token[]): number[] {
  const [, length = '', ...words] = tokens.map(({ text }) => text)
  const hex = words.join('')
  if (!/^\d{1,5}$/.test(length) || /[^0-9a-f]/i.test(hex) || hex.length % 2 > 0) {
    throw new Error('After \\# come a length and pairs of hex digits, as in \\# 4 c0000207.')
  }
  if (hex.length !== 2 * Number(length)) {
    throw new Error(`The length after \\# is ${length}, but the data has ${hex.length / 2} bytes.`)
  }
  return bytesOfHex(hex)
}

class Wire {
  private at = 0

  constructor(private readonly bytes: number[]) {}

  get done(): boolean {
    return this.at === this.bytes.length
  }

  field(field: Field): string {
    if (field === 'ipv4') return this.take(4).join('.')
    if (field === 'ipv6')
      return Array.from({ length: 8 }, () => this.whole(2).toString(16)).join(':')
    if (field === 'name') return this.name()
    return String(this.whole(field === 'short' ? 2 : 4))
  }

  strings(): string[] {
    const strings: string[] = []
    while (!this.done) strings.push(this.text(this.whole(1)))
    return strings
  }

  private name(): string {
    const labels: string[] = []
    for (let length; (length = this.whole(1)) > 0;) {
      if (length > LABEL_BYTES) throw new Error('A name after \\# cannot be compressed.')
      labels.push(this.text(length))
    }
    return `${labels.join('.')}.`
  }

  private text(length: number): string {
    return escapeOctets(String.fromCharCode(...this.take(length)))
  }

  private whole(length: number): number {
    return this.take(length).reduce((sum, byte) => sum * 256 + byte, 0)
  }

  private take(length: number): number[] {
    this.at += length
    if (this.at > this.bytes.length)
      throw new Error('The data after \\# is too short for this type.')
    return this.bytes.slice(this.at - length, this.at)
  }
}

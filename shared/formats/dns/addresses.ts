// The data of A and AAAA records.

import { quote } from '../input-error'

export function parseIpv4(text: string): number[] {
  const parts = text.split('.')
  // A leading zero means octal to some programs, and so is refused.
  const fits = (part: string): boolean => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256
  if (parts.length === 4 && parts.every(fits)) return parts.map(Number)
  throw new Error(`${quote(text)} is not an IPv4 address: four numbers from 0 to 255, with dots.`)
}

/** In the short form of RFC 5952. */
export function parseIpv6(text: string): string {
  const hex = text.replace(/:(\d+\.[\d.]+)$/, (_, tail: string) => {
    const [a = 0, b = 0, c = 0, d = 0] = parseIpv4(tail)
    return `:${(a * 256 + b).toString(16)}:${(c * 256 + d).toString(16)}`
  })
  const [head = [], tail, extra] = hex.split('::').map((half) => (half ? half.split(':') : []))
  const given = [...head, ...(tail ?? [])]
  const rightLength = tail ? given.length < 8 : given.length === 8
  if (extra || !rightLength || !given.every((group) => /^[0-9a-f]{1,4}$/i.test(group))) {
    throw new Error(`${quote(text)} is not an IPv6 address, such as 2001:db8::7.`)
  }
  const groups = [...head, ...Array<string>(8 - given.length).fill('0'), ...(tail ?? [])]
  const full = groups.map((group) => parseInt(group, 16).toString(16)).join(':')
  const [longest] = [...full.matchAll(/\b0(:0)+\b/g)].sort((a, b) => b[0].length - a[0].length)
  if (!longest) return full
  const [before, after] = [
    full.slice(0, longest.index),
    full.slice(longest.index + longest[0].length),
  ]
  return `${before || ':'}${after || ':'}`
}

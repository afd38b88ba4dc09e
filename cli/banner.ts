import { renderUnicodeCompact } from 'uqr'
import type { LanAddress } from '../signaling-server/addresses'
import type { LectureOffer } from '../signaling-server/lecture-offer'

export function banner(
  scheme: string,
  port: number,
  addresses: LanAddress[],
  gateways: string[],
  lecture?: Pick<LectureOffer, 'title' | 'key'>,
): string {
  const url = (host: string): string => `${scheme}://${host}:${port}`
  const [likeliest, ...others] = addresses
  const lines = ['', '  Cohort is running.', '']
  if (likeliest) {
    lines.push(`  Students open:     ${url(likeliest.address)}`)
    for (const { address, interfaceName } of others) {
      lines.push(`  or, failing that:  ${url(address)}  (${interfaceName})`)
    }
  } else lines.push('  This machine is on no network, so only its own tabs can join.')
  lines.push(`  On this machine:   ${url('localhost')}`, '')
  const code = renderUnicodeCompact(url(likeliest?.address ?? 'localhost'), { border: 2 })
  // The blocks are the QR code's light squares, so colours are set in case the terminal is light.
  const [on, off] = process.stdout.isTTY ? ['\x1b[97;40m', '\x1b[0m'] : ['', '']
  lines.push(...code.split('\n').map((row) => `  ${on}${row}${off}`))
  if (gateways.length > 0) lines.push('', ...gateways.map((line) => `  ${line}`))
  if (lecture) {
    const link = `${url(likeliest?.address ?? 'localhost')}/#room&lecture-key=${lecture.key}`
    lines.push('', `  “${lecture.title}” is offered to a teacher on this machine.`)
    lines.push(`  On another, use this private link: ${link}`)
  }
  return [...lines, '', '  Press Ctrl+C to stop.', ''].join('\n')
}

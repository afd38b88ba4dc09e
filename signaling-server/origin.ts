import type { IncomingHttpHeaders } from 'node:http'

/** A page from another site must not use a visitor's browser to reach into a classroom. */
export function isOwnOrigin(headers: IncomingHttpHeaders): boolean {
  const { origin, host } = headers
  // Scripts send no origin, and nor does a browser's plain GET.
  if (origin === undefined) return headers['sec-fetch-site'] !== 'cross-site'
  if (!URL.canParse(origin)) return false
  const from = new URL(origin)
  return [host, headers['x-forwarded-host']].some((own) => {
    const url = `${from.protocol}//${String(own)}`
    return own !== undefined && URL.canParse(url) && new URL(url).host === from.host
  })
}

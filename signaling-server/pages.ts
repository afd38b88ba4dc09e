import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import sirv from 'sirv'

function contentSecurityPolicy({ headers }: IncomingMessage): string {
  // Older Safari does not count a page's own WebSocket as 'self'.
  const own = /^[\w.-]+(:\d+)?$/.test(headers.host ?? '') ? headers.host : undefined
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    `connect-src 'self'${own ? ` ws://${own} wss://${own}` : ''}`,
    // The timers of a hidden tab come from a worker, which is made without a fetch.
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ')
}

function plain(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`)
}

/** Serves the built page and /healthz. */
export function servePages(folder: string | undefined, health: () => object): RequestListener {
  const files =
    folder === undefined
      ? undefined
      : sirv(folder, {
          etag: true,
          gzip: true,
          brotli: true,
          setHeaders(response, path) {
            const hashed = path.startsWith('/assets/')
            response.setHeader('Cache-Control', hashed ? 'max-age=31536000, immutable' : 'no-cache')
          },
        })
  return (request, response) => {
    response.setHeader('Content-Security-Policy', contentSecurityPolicy(request))
    response.setHeader('X-Content-Type-Options', 'nosniff')
    response.setHeader('Referrer-Policy', 'no-referrer')
    const missing = (): void => plain(response, 404, 'There is no such page.')
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      plain(response, 405, 'Only GET is served here.')
    } else if (request.url?.split('?')[0] === '/healthz') {
      response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' })
      response.end(JSON.stringify({ status: 'ok', ...health() }))
    } else if (files) files(request, response, missing)
    else missing()
  }
}

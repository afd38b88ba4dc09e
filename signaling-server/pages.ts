import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { causeOf } from '../shared/protocol/decode'
import { hasKey, type LectureOffer } from './lecture-offer'
import { readPageFiles, type PageFile } from './page-files'

function contentSecurityPolicy({ headers }: IncomingMessage): string {
  // Older Safari does not count a page's own WebSocket as 'self'.
  const own = /^[\w.-]+(:\d+)?$/.test(headers.host ?? '') ? headers.host : undefined
  return [
    "default-src 'none'",
    // This lets the workshop's interpreter compile WebAssembly. JavaScript's eval stays barred.
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    `connect-src 'self'${own ? ` ws://${own} wss://${own}` : ''}`,
    // The timers of a hidden tab come from a worker, which is made without a fetch.
    'worker-src blob:',
    // Before 15.5, Safari looks for that under `child-src`, which would let in frames as well.
    'child-src blob:',
    "frame-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ')
}

function plain(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`)
}

/** Undefined for bad percent-encoding. */
function pathOf({ url = '' }: IncomingMessage): string | undefined {
  try {
    return decodeURI(url.split('?')[0] ?? '')
  } catch {
    return undefined
  }
}

const listed = (header = ''): string[] => header.split(',').map((item) => item.trim())

/** Always the whole file: HTTP lets a server ignore Range, and nothing here is worth resuming. */
function sendFile({ headers }: IncomingMessage, response: ServerResponse, file: PageFile): void {
  const accepted = listed(headers['accept-encoding']?.toLowerCase())
    .filter((item) => !/;\s*q=0(\.0*)?$/.test(item))
    .map((item) => item.split(';')[0]?.trim())
  const compressed = file.compressed.find(({ encoding }) => accepted.includes(encoding))
  const { bytes, etag } = compressed ?? file.plain
  response.setHeader('Vary', 'Accept-Encoding').setHeader('ETag', etag)
  // A proxy that compresses marks the tag as weak.
  if (listed(headers['if-none-match']).some((tag) => [etag, `W/${etag}`, '*'].includes(tag))) {
    response.writeHead(304).end()
    return
  }
  if (compressed) response.setHeader('Content-Encoding', compressed.encoding)
  response.writeHead(200, {
    'Content-Type': file.type,
    'Content-Length': bytes.length,
    'Last-Modified': file.modified,
  })
  response.end(bytes)
}

function sendLecture(response: ServerResponse, lecture: LectureOffer): void {
  try {
    const json = lecture.read()
    response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' })
    response.end(json)
  } catch (error) {
    plain(response, 409, causeOf(error))
  }
}

/** A link with a name in it needs no form, so the script that joins may come alongside the form's. */
function preloadsFor(page: PageFile | undefined): string[] {
  const files = /name="joining" content="(.*?)"/.exec(String(page?.plain.bytes))?.[1]?.split(' ')
  return files?.map((file) => `<${file}>; rel=preload; as=fetch; crossorigin`) ?? []
}

/** Serves the built page, /healthz, and the lecture that is on offer. */
export function servePages(
  folder: string | undefined,
  health: () => object,
  lecture?: LectureOffer,
): RequestListener {
  const files = folder === undefined ? new Map<string, PageFile>() : readPageFiles(folder)
  const preloads = preloadsFor(files.get('/index.html'))
  return (request, response) => {
    response.setHeader('Content-Security-Policy', contentSecurityPolicy(request))
    response.setHeader('X-Content-Type-Options', 'nosniff')
    response.setHeader('Referrer-Policy', 'no-referrer')
    const path = pathOf(request) ?? ''
    const file = files.get(path === '/' ? '/index.html' : path) ?? files.get(`${path}.html`)
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      plain(response, 405, 'Only GET is served here.')
    } else if (path === '/healthz') {
      response.writeHead(200, { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' })
      response.end(JSON.stringify({ status: 'ok', ...health() }))
    } else if (path === '/lecture.json' && lecture && hasKey(request, lecture)) {
      sendLecture(response, lecture)
    } else if (file) {
      const hashed = path.startsWith('/assets/')
      response.setHeader('Cache-Control', hashed ? 'max-age=31536000, immutable' : 'no-cache')
      if (/[?&]name=/.test(request.url ?? '')) response.setHeader('Link', preloads)
      sendFile(request, response, file)
    } else plain(response, 404, 'There is no such page.')
  }
}

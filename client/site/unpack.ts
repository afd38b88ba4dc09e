// The only plain script of the one-file page. It unpacks the rest, and starts it.

import { unzipSync } from 'fflate'
import { FINDER, link } from './link'

const packed = document.getElementById('files')
const text = atob(packed?.textContent ?? '')
const zip = new Uint8Array(text.length)
for (let at = 0; at < text.length; at++) zip[at] = text.charCodeAt(at)
const files = unzipSync(zip)

const addressOf = link(files, (content, type) =>
  URL.createObjectURL(new Blob([content as BlobPart], { type })),
)
Object.assign(window, { [FINDER]: addressOf })

for (const [name, bytes] of Object.entries(files)) {
  if (!name.endsWith('.css')) continue
  const style = document.head.appendChild(document.createElement('style'))
  style.textContent = new TextDecoder().decode(bytes)
}
const script = document.createElement('script')
script.type = 'module'
script.src = addressOf(packed?.dataset.entry ?? '')
document.head.append(script)

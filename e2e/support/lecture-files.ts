// A teacher's folder, with a lecture that has every kind of step.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

export const NOTE = 'Ask who has seen a reply arrive before its question.'
export const MARKUP = '</script><script>document.title = "run"</script> $& <!-'
export const PICTURE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="320" height="160"><circle cx="160" cy="80" r="70" fill="teal"/></svg>'
export const STARTER =
  '// The teacher’s starter\nexport default () => ({ multicast() {}, onMessage() {} })'

const SAMPLE = new URL('../../shared/teaching/lectures/samples/lecture.md', import.meta.url)

export const LECTURE = `${readFileSync(SAMPLE, 'utf8')
  .replace('Two machines', () => `![Two clocks](img/clocks.svg)\n\n\`${MARKUP}\`\n\nTwo machines`)
  .replace('lock/ricart-agrawala', 'chat/by-hand')}
\`\`\`js
${STARTER}
\`\`\`
`

/** Returns the path of the lecture. */
export function writeLecture(folder: string): string {
  mkdirSync(join(folder, 'img'), { recursive: true })
  writeFileSync(join(folder, 'img/clocks.svg'), PICTURE)
  writeFileSync(join(folder, 'order.md'), LECTURE)
  return join(folder, 'order.md')
}

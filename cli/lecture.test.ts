import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { temporaryFolder } from '../signaling-server/testing/folder'
import { lectureCommand } from './lecture'

afterEach(() => void vi.restoreAllMocks())

async function check(markdown: string) {
  const file = join(temporaryFolder(), 'week.md')
  writeFileSync(file, markdown)
  const printed = { out: '', err: '' }
  vi.spyOn(console, 'log').mockImplementation((text) => (printed.out += `${text}\n`))
  vi.spyOn(console, 'error').mockImplementation((text) => (printed.err += `${text}\n`))
  return { status: await lectureCommand([file]), ...printed }
}

test('a lecture with only a warning has its steps listed', async () => {
  expect(await check('# Locks\n![x](gone.png)\n---\n## Who?\n- [ ] A\n- [x] B')).toEqual({
    status: 0,
    out: expect.stringMatching(/^Locks: 2 steps\n.*Who\? \(2 answers, answer 2 is right\)\n$/s),
    err: expect.stringMatching(/week\.md: Line 2: Warning: /),
  })
})

test('mistakes and warnings come in the order of the file', async () => {
  expect(await check('```lab\nlocks\n```\n---\n![x](gone.png)\n---\n- [x] A')).toEqual({
    status: 2,
    out: '',
    err: expect.stringMatching(/Line 2: There is no lab.*Line 5: Warning.*Line 7: /s),
  })
})

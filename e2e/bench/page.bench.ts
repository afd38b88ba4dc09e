// All that a tab fetches to join a room and open every lab with its source, at gzip's default level.

import { gzipSync } from 'node:zlib'
import type { Response } from '@playwright/test'
import { LESSONS } from '../../shared/lessons'
import { withClassroom, type Benchmark } from './harness'

const TARGET_KB = 300

const benchmark: Benchmark = (report) =>
  withClassroom(async (classroom) => {
    const responses: Response[] = []
    classroom.context.on('response', (response) => responses.push(response))
    const tab = await classroom.join()
    for (const { lab } of LESSONS) {
      await tab.show(lab)
      await tab.page.getByRole('button', { name: 'Source', exact: true }).click()
    }
    const files = responses.filter((response) => /^http(?!.*socket\.io)/.test(response.url()))
    const bodies = await Promise.all(files.map((response) => response.body()))
    const kb = bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1_000
    report({
      name: `${files.length} files, gzipped`,
      value: `${kb.toFixed(0)} KB`,
      target: `${TARGET_KB} KB`,
      met: kb <= TARGET_KB,
    })
  })

export default benchmark

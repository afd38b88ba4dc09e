import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** Removed when the test ends, after whatever the test starts later has been stopped. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cohort-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  return folder
}

import { test as base, expect } from '@playwright/test'
import { Classroom, type Tab } from './classroom'

export { expect }
export { attach, Classroom, waitForMesh, type Tab } from './classroom'

/** `classroom` is a running server. A test fails if any of its tabs throws. */
export const test = base.extend<{ classroom: Classroom; fallbackHost: string }>({
  fallbackHost: ['localhost', { option: true }],
  classroom: async ({ context, fallbackHost }, use) => {
    const classroom = new Classroom(context, fallbackHost)
    await classroom.startServer()
    await use(classroom)
    const pageErrors = [...classroom.pageErrors]
    await classroom.stopServer()
    expect(pageErrors).toEqual([])
  },
})

/** Waits until the lab on screen shows that check in that state. */
export async function expectCheck(tab: Tab, id: string, status: 'pass' | 'fail'): Promise<void> {
  await expect(tab.page.locator(`[data-check="${id}"]`)).toHaveAttribute('data-status', status)
}

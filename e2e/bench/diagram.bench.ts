// Pans a simulated recording of 30 lanes and 100,000 events, and times the frames.

import { quantile } from '../../shared/helpers/statistics'
import { upload } from '../support/page'
import { withClassroom, type Benchmark } from './harness'
import { recordingFile } from './sample-data'

const EVENTS = 100_000
const FRAMES = 240

const benchmark: Benchmark = (report) =>
  withClassroom(async (classroom) => {
    const page = await classroom.context.newPage()
    await page.setViewportSize({ width: 1_600, height: 1_000 })
    await page.goto(classroom.url)
    await upload(page, recordingFile(EVENTS))
    await page.locator('[data-check]').first().waitFor({ timeout: 120_000 })
    const diagram = page.getByRole('application')
    const views: [string, () => Promise<void>][] = [
      ['at the usual zoom, with a cone lit', () => diagram.press('ArrowRight')],
      [
        'zoomed out 10 times',
        async () => {
          for (let times = 0; times < 6; times++) await diagram.press('-')
        },
      ],
      ['with the whole trace in view', () => page.getByRole('button', { name: 'Fit' }).click()],
    ]
    for (const [name, prepare] of views) {
      await prepare()
      const framesMs = await diagram.evaluate(async (element, frames) => {
        const times: number[] = []
        for (let frame = 0; frame <= frames; frame++) {
          element.dispatchEvent(
            new WheelEvent('wheel', { deltaX: frame % 80 < 40 ? 12 : -12, bubbles: true }),
          )
          await new Promise(requestAnimationFrame)
          times.push(performance.now())
        }
        return times.slice(1).map((time, index) => time - (times[index] ?? 0))
      }, FRAMES)
      const slowMs = quantile(framesMs, 0.95)
      report({
        name: `95th percentile frame, ${name}`,
        value: `${slowMs.toFixed(1)} ms`,
        target: '33 ms',
        met: slowMs <= 33,
      })
    }
  })

export default benchmark

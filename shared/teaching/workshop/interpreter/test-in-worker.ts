import type { Cancel } from '../../../runtime/environment'
import type { Exercise } from '../exercises/exercise'
import { NotTested, type Progress, type TestResult } from '../testing/result'
import { SLOW_MACHINE } from './faults'
import { GuardedWorker, SILENT_SECONDS } from './guarded-worker'
import type { Workers } from './protocol'

const LONGEST_TEST_MINUTES = 3

/**
 * The verdict comes from counted work alone. A clock cannot tell slow code from a slow machine, so
 * when time runs out, or the interpreter breaks, `result` rejects with `NotTested`.
 */
export function testInWorker(
  workers: Workers,
  exercise: Exercise,
  source: string,
  onProgress: (progress: Progress) => void = () => undefined,
): { result: Promise<TestResult>; stop: Cancel } {
  let stop: Cancel = () => undefined
  const result = new Promise<TestResult>((resolve, reject) => {
    const giveUp = (why: string): void => reject(new NotTested(why))
    const worker: GuardedWorker = new GuardedWorker(workers, {
      onSilent: () => giveUp(`the test stood still for ${SILENT_SECONDS} s. ${SLOW_MACHINE}`),
      onReply(reply) {
        if (reply.type === 'progress' && worker.seconds < LONGEST_TEST_MINUTES * 60)
          return onProgress(reply.progress)
        worker.end()
        if (reply.type === 'result') resolve(reply.result)
        else if (reply.type === 'broken') giveUp(`the interpreter failed. ${reply.cause}`)
        else giveUp(`the test took over ${LONGEST_TEST_MINUTES} minutes. ${SLOW_MACHINE}`)
      },
    })
    worker.post({ type: 'test', exercise: exercise.id, source })
    stop = () => {
      worker.end()
      reject(new Error('The test was stopped.'))
    }
  })
  return { result, stop }
}

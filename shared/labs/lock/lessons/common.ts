import type { Actor, Stage } from '../../../teaching/lessons/lesson'
import type { LockCommands } from '../commands'
import type { LockAlgorithm, Picture } from '../messages'

export type Commands = { lock: LockCommands }

/** Switches every tab to an algorithm until the act ends. With 'none', whoever asks enters. */
export async function prepare(
  { host, tabs, until, afterwards }: Stage<Commands>,
  kind: LockAlgorithm | 'none',
): Promise<void> {
  const { lock } = host.cohort
  const { algorithm } = await lock.status()
  afterwards(() => Promise.all(tabs.map(letGo)))
  afterwards(() => lock.use(algorithm))
  await lock.configure({ exclusion: kind !== 'none' })
  await lock.use(kind === 'none' ? algorithm : kind)
  for (const { cohort } of tabs)
    await until(
      'the lock to switch',
      async () => (await cohort.lock.status()).picture?.kind === kind,
    )
}

async function letGo({ cohort: { lock } }: Actor<Commands>): Promise<void> {
  const { state } = await lock.status()
  if (state !== 'released') await lock[state === 'waiting' ? 'cancel' : 'release']()
}

/** A tab's own variables in the algorithm that the act is about. */
export async function variablesOf<Kind extends LockAlgorithm>(
  { name, cohort }: Actor<Commands>,
  kind: Kind,
): Promise<Extract<Picture, { kind: Kind }>> {
  const { picture } = await cohort.lock.status()
  if (picture?.kind !== kind) throw new Error(`${name} is no longer running the ${kind} lock.`)
  return picture as Extract<Picture, { kind: Kind }>
}

export async function requireHolder({ name, cohort }: Actor<Commands>): Promise<void> {
  const { state } = await cohort.lock.status()
  if (state !== 'holding') throw new Error(`${name} should have entered by now, but has not.`)
}

/** The request is not awaited: it ends when the tab enters, some beats later. */
export async function ask({ turn }: Stage<Commands>, tab: Actor<Commands>): Promise<void> {
  await turn(tab, 'Ask for the lock')
  void tab.cohort.lock.acquire()
}

export async function leave({ turn }: Stage<Commands>, tab: Actor<Commands>): Promise<void> {
  await turn(tab, 'Release the lock')
  await tab.cohort.lock.release()
}

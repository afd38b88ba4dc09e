import type { Actor, Stage } from '../../teaching/lessons/lesson'
import type { ElectionCommands } from './commands'

export type Commands = { election: ElectionCommands }

/** Gives these tabs the weights from `first` upwards, `step` apart, and any other tab a lower one. */
export async function weigh(
  { tabs, until }: Stage<Commands>,
  lightestFirst: Actor<Commands>[],
  first: number,
  step = 1,
): Promise<void> {
  const weightOf = (tab: Actor<Commands>): number => lightestFirst.indexOf(tab) * step + first
  for (const { cohort } of tabs) await until('a coordinator', () => cohort.election.coordinator())
  await Promise.all(tabs.map((tab) => tab.cohort.election.setWeight(weightOf(tab))))
  for (const { cohort } of tabs) {
    await until('the weights', async () => {
      const weights = await cohort.election.weights()
      return tabs.every((tab) => weights[tab.id] === weightOf(tab))
    })
  }
}

export async function agreeOn(
  { until }: Stage<Commands>,
  tabs: Actor<Commands>[],
  winner: Actor<Commands>,
): Promise<void> {
  for (const { cohort } of tabs) {
    await until(
      `${winner.name} to win`,
      async () => (await cohort.election.coordinator()) === winner.id,
    )
  }
}

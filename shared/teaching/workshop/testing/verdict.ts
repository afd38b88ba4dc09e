// Which of an exercise's tests a world fails.

import type { Breach, Rule, WholeRun } from '../calls'
import type { Exercise } from '../exercises/exercise'
import { describeFault } from '../machine'
import type { Cluster } from './cluster'
import { nameOf, type World } from './world'

export interface Test {
  id: string
  title: string
  kind: 'safety' | 'progress'
}

export const RUNS: Test = { id: 'runs', title: 'The code runs without an error', kind: 'safety' }

export interface Failed extends Breach {
  test: string
  cluster: Cluster
  world: World
  /** The run had not ended when it was given up. */
  endless?: boolean
}

export function testsOf({ liveRules, safety, progress }: Exercise): Test[] {
  const as = (kind: Test['kind'], rules: Rule[]): Test[] =>
    rules.map(({ id, title }) => ({ id, title, kind }))
  return [RUNS, ...as('safety', [...liveRules, ...safety]), ...as('progress', progress)]
}

function broken(rules: Rule[], cluster: Cluster, world: World): Failed[] {
  const { members } = cluster
  const { calls, callsBeforeCalm } = world
  const run: WholeRun = { calls, callsBeforeCalm, members, nameOf, knownUpTo: () => Infinity }
  return rules.flatMap((rule) => {
    const breach = rule.judge(run)
    return breach ? { ...breach, test: rule.id, cluster, world } : []
  })
}

/** The safety tests that fail, among them the one that the code runs without an error. */
export function unsafe(cluster: Cluster, world: World): Failed[] {
  const { liveRules, safety } = cluster.exercise
  const found = broken([...liveRules, ...safety], cluster, world)
  if (!world.fault) return found
  const message = describeFault(world.fault)
  return [...found, { test: RUNS.id, message, events: [], cluster, world }]
}

/** The progress tests that fail. That means something only once the run has had time to end. */
export function unfinished(cluster: Cluster, world: World): Failed[] {
  return world.fault ? [] : broken(cluster.exercise.progress, cluster, world)
}

import * as v from 'valibot'
import { Count, Label } from '../protocol/basics'
import { decode, wholeBetween } from '../protocol/decode'

export const MOST_NODES = 30
export const LONGEST_MS = 3_600_000
export const SCENARIO_VERSION = 1

export const NodeCount = wholeBetween('The number of nodes', 1, MOST_NODES)
export const Seed = wholeBetween('The seed', 0, 999_999_999)

/** At that millisecond, that node runs that command. The path ['join'] adds a node instead. */
const Action = v.tuple([
  v.pipe(Count, v.maxValue(LONGEST_MS)),
  Label,
  v.array(Label),
  v.array(v.unknown()),
])
export type Action = v.InferOutput<typeof Action>

/** All that it takes to reproduce a sandbox run. */
const Scenario = v.object({
  version: v.literal(SCENARIO_VERSION),
  seed: Seed,
  nodes: NodeCount,
  actions: v.pipe(v.array(Action), v.maxLength(10_000)),
})
export type Scenario = v.InferOutput<typeof Scenario>

export function readScenario(json: string): Scenario {
  const { version } = decode(v.object({ version: v.number() }), json) ?? {}
  if (version !== undefined && version > SCENARIO_VERSION) {
    throw new Error('This sandbox link was made by a newer Cohort.')
  }
  const scenario = decode(Scenario, json)
  if (!scenario)
    throw new Error('This sandbox link is damaged, or was cut short when it was copied.')
  return scenario
}

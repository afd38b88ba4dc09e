import * as v from 'valibot'
import { Count, Label } from '../protocol/basics'
import { decode, wholeBetween } from '../protocol/decode'
import { packVersion1 } from './arguments'

export const MOST_NODES = 30
export const LONGEST_MS = 3_600_000
export const MOST_ACTIONS = 10_000
export const SCENARIO_VERSION = 3

export const NodeCount = wholeBetween('The number of nodes', 1, MOST_NODES)
export const Seed = wholeBetween('The seed', 0, 999_999_999)

const Moment = v.pipe(Count, v.maxValue(LONGEST_MS))

/**
 * At that millisecond, that node runs that command, with those packed arguments. The path ['join']
 * adds a node instead. A command that failed when it was first run is marked so.
 */
const Action = v.pipe(
  v.tuple([Moment, Label, v.array(Label), v.array(v.unknown()), v.optional(v.literal('failed'))]),
  v.transform((action) => (action[4] ? action : action.slice(0, 4)) as Action),
)
export type Action = [atMs: number, node: string, path: string[], args: unknown[], end?: 'failed']

/** All that it takes to reproduce a sandbox run. */
const Scenario = v.object({
  version: v.literal(SCENARIO_VERSION),
  seed: Seed,
  nodes: NodeCount,
  actions: v.pipe(v.array(Action), v.maxLength(MOST_ACTIONS)),
  /** Where the page opens. By default that is the last action, with time running. */
  opening: v.optional(v.object({ atMs: Moment, playing: v.boolean(), actingAs: Label })),
})
export type Scenario = v.InferOutput<typeof Scenario>

const fromVersion1 = ([atMs, node, path, args]: Action): Action => [
  atMs,
  node,
  path,
  args.map(packVersion1),
]

/** Up to version 2 a lesson by hand had fixed numbers, which the logged decisions depend on. */
function fromVersion2(action: Action): Action {
  const [atMs, node, path, [lab, lesson], ...end] = action
  if (String(path) !== 'lessons,present' || lesson !== 'by-hand') return action
  return [atMs, node, path, [lab, lesson, 0], ...end]
}

const Older = v.pipe(
  v.object({ ...Scenario.entries, version: v.picklist([1, 2]) }),
  v.transform(({ version, actions, ...rest }): Scenario => ({
    ...rest,
    version: SCENARIO_VERSION,
    actions: (version === 1 ? actions.map(fromVersion1) : actions).map(fromVersion2),
  })),
)

export function readScenario(json: string): Scenario {
  const { version } = decode(v.object({ version: v.number() }), json) ?? {}
  if (version !== undefined && version > SCENARIO_VERSION) {
    throw new Error('This sandbox link was made by a newer Cohort.')
  }
  const scenario = version === SCENARIO_VERSION ? decode(Scenario, json) : decode(Older, json)
  if (!scenario)
    throw new Error('This sandbox link is damaged, or was cut short when it was copied.')
  return scenario
}

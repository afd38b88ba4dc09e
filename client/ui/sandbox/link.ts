import { COURSE } from '../../../shared/cohort'
import { demand } from '../../../shared/protocol/decode'
import {
  MOST_ACTIONS,
  NodeCount,
  readScenario,
  SCENARIO_VERSION,
  Seed,
  type Action,
  type Scenario,
} from '../../../shared/simulation/scenario'

const USUAL_NODES = 5
const MARK = '&run='
/** Firefox opens no address longer than 1 MiB, and Chrome none longer than 2. */
const LONGEST_LINK = 1_000_000

export const hasRun = (hash: string): boolean => hash.includes(MARK)

/** `?sandbox=SEED`, with `nodes=N`, `example=ID` or `lesson=LAB/ID`, or a whole run after the page's name. */
export function scenarioFrom(query: URLSearchParams, hash: string): Scenario {
  if (hasRun(hash)) return readScenario(new URLSearchParams(hash).get('run') ?? '')
  const seed = demand(Seed, Number(query.get('sandbox')))
  const id = query.get('example')
  const example = COURSE.examples.find((candidate) => candidate.id === id)
  if (id !== null && !example) throw new Error(`There is no example "${id}".`)
  // The lesson names its lab, since the page in the address changes as the reader looks around.
  const [lab = '', lesson] = query.get('lesson')?.split('/') ?? []
  const actions: Action[] = []
  if (example) actions.push([0, 'p0', ['lessons', 'example'], [example.id]])
  else if (lab)
    actions.push([0, 'p0', ['lessons', 'present'], [lab, COURSE.lessonOf(lab, lesson).id]])
  return {
    version: SCENARIO_VERSION,
    seed,
    nodes: example?.tabs ?? demand(NodeCount, Number(query.get('nodes') ?? USUAL_NODES)),
    actions,
  }
}

/** The run goes in the fragment, which no server limits or logs. Undefined if it would not open. */
export function linkTo(scenario: Scenario, page: string): string | undefined {
  const run = new URLSearchParams({ run: JSON.stringify(scenario) })
  const link = new URL(`?sandbox=${scenario.seed}#${page}&${run}`, location.href).href
  return link.length <= LONGEST_LINK && scenario.actions.length <= MOST_ACTIONS ? link : undefined
}

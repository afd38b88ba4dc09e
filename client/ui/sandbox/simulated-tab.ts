import { onDestroy } from 'svelte'
import type { LabCommands } from '../../../shared/cohort'
import type { Sandbox } from '../../../shared/simulation/sandbox'
import type { SimulatedTab } from '../../../shared/simulation/simulated-room'
import { provideTab } from '../kit'
import { PageTab } from '../page-tab.svelte'
import { withEveryRole, type NamedNode } from './every-role'

/** Has the components below this one show that node. Unless `isAlone`, others play the rest. */
export function showSimulated(
  sandbox: Sandbox<LabCommands>,
  node: SimulatedTab<LabCommands>,
  isAlone = true,
): PageTab {
  const { room } = sandbox
  const own = sandbox.cohortOf(node)
  const nodes = (): NamedNode[] =>
    room.tabs
      .filter(({ member }) => !member.ended)
      .map((tab) => ({ name: tab.member.roster.self.name, cohort: sandbox.cohortOf(tab) }))
  const tab = new PageTab(node.member, isAlone ? withEveryRole(own, nodes) : own, {
    room: 'sandbox',
    course: () => room.course,
    trace: sandbox,
    traffic: sandbox.traffic,
    replaying: () => sandbox.replaying,
    alone: isAlone
      ? { at: (id) => nodes().find(({ cohort }) => cohort.id === id)?.cohort ?? own }
      : undefined,
  })
  provideTab(tab)

  // The page shows the other nodes too, and no report comes to say that those changed.
  const redraw = (): void => tab.redraw()
  const stops = [tab.close, sandbox.grew.on(redraw)]
  const follow = ({ member }: SimulatedTab): void => void stops.push(member.changed.on(redraw))
  room.tabs.forEach(follow)
  stops.push(room.joined.on(follow))
  onDestroy(() => stops.forEach((stop) => stop()))
  return tab
}

<!-- The same pages as a live tab's, over one simulated node. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { LabCommands } from '../../../shared/cohort'
  import type { Sandbox } from '../../../shared/simulation/sandbox'
  import type { SimulatedTab } from '../../../shared/simulation/simulated-room'
  import * as labs from '../../with-labs'
  import Workspace from '../Workspace.svelte'
  import LonePrompts from './LonePrompts.svelte'
  import { showSimulated } from './simulated-tab'

  interface Props {
    sandbox: Sandbox<LabCommands>
    node: SimulatedTab<LabCommands>
    /** False in a rehearsal, where the other nodes answer by themselves. */
    isAlone?: boolean
  }
  const { sandbox, node, isAlone = true }: Props = $props()
  untrack(() => showSimulated(sandbox, node, isAlone))
</script>

<Workspace labs={isAlone ? { ...labs, Prompts: LonePrompts } : labs} />

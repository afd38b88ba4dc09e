<script lang="ts">
  import type { CheckStatus } from '../../../shared/commands/room'
  import { useTab } from '../kit/tab.svelte'
  import Diagram from './Diagram.svelte'

  const { lab, focus }: { lab?: string; focus?: CheckStatus } = $props()
  const { trace, room } = useTab().world
  const snapshot = () => ({ timeline: trace.timeline, count: trace.timeline.moments.length })
  let shown = $state.raw(snapshot())

  $effect(() => trace.grew.on(() => (shown = snapshot())))
  $effect(() => trace.watch?.())
</script>

<Diagram {shown} name={room} initialLab={lab} {focus} />

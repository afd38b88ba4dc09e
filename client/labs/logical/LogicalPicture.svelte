<script lang="ts">
  import { on } from 'svelte/events'
  import { useTab } from '../../ui/kit'
  import EventDiagram from './EventDiagram.svelte'
  import { historyOf } from './history'
  import { rowHeightFor } from './layout'

  const tab = useTab()
  const { events, rows } = $derived(historyOf(tab))
  let windowHeight = $state(tab.screen.innerHeight)
  // The largest zoom at which every line fits on the projector.
  const zoom = $derived(
    Math.min(2, (0.8 * windowHeight) / (rows.length * rowHeightFor(rows.length))),
  )

  $effect(() => on(tab.screen, 'resize', () => (windowHeight = tab.screen.innerHeight)))
</script>

<div style:zoom><EventDiagram {rows} {events} /></div>

<style>
  div {
    --diagram-height: none;
  }
</style>

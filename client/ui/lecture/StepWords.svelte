<!-- The teacher's words for a lab or a lesson, above it. A lesson has them on its first beat. -->
<script lang="ts">
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import { usePageTab } from '../page-tab.svelte'
  import { stepOn } from './places'
  import TextView from './TextView.svelte'

  const { lab }: { lab?: string } = $props()
  const tab = usePageTab()
  const step = $derived(stepOn(tab)?.step)
  const isDue = $derived(step?.kind === 'lab' || tab.classState(ShownBeat)?.number === 1)
</script>

{#if step && 'lab' in step && step.lab === lab && isDue && step.text.length > 0}
  <section class="callout" aria-label="Step">
    <TextView text={step.text} pictures={tab.live(tab.cohort.lecture.pictures)} />
  </section>
{/if}

<style>
  section {
    border-inline-start: 4px solid var(--accent);
    font-size: var(--words-size, 1em);
    --picture-most: 25vh;
  }
  section :global(div :is(h1, h2)) {
    font-size: 1.1em;
  }
</style>

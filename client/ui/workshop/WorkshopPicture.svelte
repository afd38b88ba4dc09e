<!-- For the wall: the class's run, and beside it the code that the host has put there. -->
<script lang="ts">
  import { EXERCISES } from '../../../shared/labs/exercises'
  import { ClassRun, OnTheWall } from '../../../shared/teaching/workshop/live/options'
  import { useTab } from '../kit'
  import Listing from '../teach/Listing.svelte'
  import NotJudged from './NotJudged.svelte'
  import RunTable from './RunTable.svelte'

  const LINES_TO_A_COLUMN = 34
  const tab = useTab()
  const code = $derived(tab.option(OnTheWall))
  const plan = $derived(tab.option(ClassRun))
  const exercise = $derived(EXERCISES.find(({ id }) => id === plan?.exercise))
  const lines = $derived(code?.source.trimEnd().split('\n').length ?? 0)
  const columns = $derived(Math.ceil(Math.sqrt(lines / LINES_TO_A_COLUMN)))
  /** The share of the width that the run has. */
  const share = $derived(code ? 0.4 : 1)
</script>

<div class:both={code && plan}>
  {#if code}
    <section>
      <h2>By <bdi>{tab.hidden.name(code.author)}</bdi></h2>
      <!-- Nobody can scroll the wall, so long code is set smaller and in columns. -->
      <div
        style:columns
        style:font-size="min(1.1rem, {((columns === 1 ? 50 : plan ? 34 : 42) * columns) / lines}vh)"
      >
        <Listing code={code.source} wrap />
      </div>
    </section>
  {/if}
  {#if plan}
    <section class="stack">
      <div style:font-size="{Math.min(1.2, 3.6 * Math.sqrt(share / plan.members.length))}rem">
        <RunTable {plan} />
      </div>
      {#if exercise}<NotJudged {exercise} />{/if}
    </section>
  {:else if !code}
    <p class="empty">Write your algorithm on the Workshop page, and press Test.</p>
  {/if}
</div>

<style>
  .both {
    display: grid;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
    align-items: start;
    gap: 1rem;
  }
</style>

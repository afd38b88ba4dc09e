<!-- Prepare with no room: `?prepare`. Giving a lecture opens one. -->
<script lang="ts">
  import type { Cohort } from '../../../shared/cohort'
  import { requireSound } from '../../../shared/teaching/lectures/reader/remarks'
  import StorageNotice from '../kept/StorageNotice.svelte'
  import { attempt } from '../kit/notices.svelte'
  import TopBar from '../TopBar.svelte'
  import { give, read, type Written } from './offers'
  import Prepare from './Prepare.svelte'

  type Props = {
    /** Opens a room, and calls `begin` once the tab is in it. */
    onstart: (begin: (cohort: Cohort) => void) => void
    progress?: string
    problem?: string
  }
  const { onstart, progress, problem }: Props = $props()

  async function ongive(written: Written): Promise<void> {
    requireSound(read(written))
    if (!progress) onstart((cohort) => void attempt(() => give(cohort, written)))
  }
</script>

<svelte:head><title>Prepare · Cohort</title></svelte:head>

<TopBar>
  <span class="badge accent">prepare</span>
  {#snippet end()}<a class="button small" href={location.pathname}>First page</a>{/snippet}
</TopBar>
<main class="stack">
  <StorageNotice />
  {#if progress}<p class="callout accent" role="status">{progress}</p>{/if}
  {#if problem}<p class="callout bad" role="alert">{problem}</p>{/if}
  <Prepare {ongive} giving="Give opens a room, and shows the lecture’s first step there." />
</main>

<style>
  main {
    padding: min(1rem, 2.5vw);
  }
</style>

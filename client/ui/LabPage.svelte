<script lang="ts">
  import { causeOf } from '../../shared/protocol/decode'
  import Checks from './Checks.svelte'
  import type { Lab } from './kit/lab'
  import { useTab } from './kit/tab.svelte'

  const { lab }: { lab: Lab } = $props()
  const tab = useTab()
</script>

<header class="row">
  <div class="grow">
    <h1>{lab.title}</h1>
    <p class="muted">{lab.summary}</p>
  </div>
  {#if tab.isHost}
    <button class="small" onclick={() => tab.attempt(() => tab.cohort.host.resetLab(lab.id))}>
      Reset lab
    </button>
  {/if}
</header>
<p class="try"><strong>Try this.</strong> {lab.tryThis}</p>
<Checks lab={lab.id} />
<svelte:boundary onerror={(error) => reportError(error)}>
  <lab.panel />
  {#snippet failed(error, retry)}
    <p class="callout bad row" role="alert">
      <span class="grow">
        This panel could not be drawn ({causeOf(error)}). Your node is still running.
      </span>
      <button onclick={retry}>Draw it again</button>
    </p>
  {/snippet}
</svelte:boundary>

<style>
  header {
    align-items: flex-start;
  }
  .try {
    padding: 0.5rem 0.8rem;
    border-radius: 8px;
    background: var(--accent-soft);
  }
  .try strong {
    color: var(--accent);
  }
</style>

<script lang="ts">
  import { plural } from './kit/format'
  import { useTab } from './kit/tab.svelte'

  const LOOK = {
    idle: { mark: '○', tone: '' },
    pass: { mark: '✓', tone: 'good' },
    fail: { mark: '✕', tone: 'bad' },
  }

  const { lab }: { lab: string } = $props()
  const tab = useTab()
  const checks = $derived(
    tab.live(() => tab.cohort.room.checks()).filter((check) => check.lab === lab),
  )
</script>

<ul class="row" aria-label="Checks">
  {#each checks as { id, title, status, judged, message } (id)}
    <li class="callout small {LOOK[status].tone}" data-check={id} data-status={status}>
      <span aria-hidden="true">{LOOK[status].mark}</span>
      <strong>{title}</strong>
      {#if status === 'fail'}
        · broken
        <p role="status">{message}</p>
      {:else if status === 'pass'}
        · held in {plural(judged, 'case')}
      {:else}
        <span class="muted">· nothing to check yet</span>
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    gap: 0.35rem;
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    min-width: 0;
    padding: 0.3rem 0.65rem;
  }
  li.bad {
    flex-basis: 100%;
    border: 1px solid;
  }
</style>

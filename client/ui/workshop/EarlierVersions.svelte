<script lang="ts">
  import type { Version } from '../../kept/versions'
  import { plural, Scroll } from '../kit'
  import { dayAndTime } from '../kit/format'
  import Listing from '../teach/Listing.svelte'

  const { versions, onpick }: { versions: Version[]; onpick: (source: string) => void } = $props()
  let shown = $state<string>()
</script>

<details class="small">
  <summary>Earlier versions ({versions.length})</summary>
  <ul class="plain stack" aria-label="Earlier versions">
    {#each versions as { source, savedAt, why } (source)}
      <li>
        <p class="row">
          <span class="grow">
            {dayAndTime(savedAt)}, {plural(source.trimEnd().split('\n').length, 'line')}
            {#if why === 'passed'}<span class="badge good">passed</span>{/if}
          </span>
          <button
            class="small"
            aria-expanded={shown === source}
            onclick={() => (shown = shown === source ? undefined : source)}
          >
            Look
          </button>
          <button class="small" onclick={() => onpick(source)}>Bring back</button>
        </p>
        {#if shown === source}
          <Scroll label="The earlier code" height="40vh"><Listing code={source} /></Scroll>
        {/if}
      </li>
    {/each}
  </ul>
</details>

<style>
  ul {
    gap: 0.3rem;
    margin-top: 0.3rem;
  }
</style>

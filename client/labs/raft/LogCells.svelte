<script lang="ts">
  import type { Report } from '../../../shared/labs/raft/report'
  import { useTab } from '../../ui/kit'
  import { peerColour } from '../../ui/kit/colour'

  const { indexes, report }: { indexes: number[]; report: Report } = $props()
  const tab = useTab()

  function commandOf({ key, text }: Report['entries'][number]): string {
    const { message } = tab.hidden
    return text === undefined ? `${message(key)}?` : `${message(key)}=${message(text)}`
  }
</script>

{#each indexes as index (index)}
  {@const entry = report.entries.find((one) => one.index === index)}
  {#if entry}
    {@const committed = index <= report.commitIndex}
    {@const told = `Entry ${index}, term ${entry.term}, ${committed ? '' : 'not '}committed: ${commandOf(entry)}`}
    <span
      class="entry"
      class:committed
      role="img"
      aria-label={told}
      title={told}
      style:--term={peerColour(entry.term)}
    >
      <strong>{entry.term}</strong>
      <bdi class="ellipsis">{commandOf(entry)}</bdi>
    </span>
  {:else}
    <span class="entry blank"></span>
  {/if}
{/each}

<style>
  .entry {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 0.3em;
    min-height: 1.5em;
    padding-inline: 0.15em;
    overflow: hidden;
    border: 2px dashed var(--term);
    border-radius: 5px;
  }
  .committed {
    border-style: solid;
    background: var(--term);
    color: #fff;
  }
  .blank {
    border: 0;
    background: var(--sunken);
  }
  bdi {
    font-size: 0.85em;
  }
</style>

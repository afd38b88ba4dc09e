<!-- A bar for one answer's share of each vote. -->
<script lang="ts">
  import { sum } from '../../../shared/helpers/statistics'

  const { tallies, answer }: { tallies: number[][]; answer: number } = $props()
  const NAMES = ['First vote', 'After discussion']
</script>

<div class="bars">
  {#each tallies as tally, round (round)}
    {@const votes = tally[answer] ?? 0}
    <span class="muted">{tallies.length > 1 ? NAMES[round] : 'Votes'}</span>
    <strong class="number">{votes}</strong>
    <span
      class="bar"
      class:first={round < tallies.length - 1}
      style:width="{(100 * votes) / Math.max(1, sum(tally))}%"
    ></span>
  {/each}
</div>

<style>
  .muted {
    font-size: 0.85em;
  }
  .bars {
    display: grid;
    grid-template-columns: auto 1.6em 1fr;
    align-items: center;
    gap: 0 0.6em;
    line-height: 1.25;
  }
  .bar {
    height: 0.8em;
    border-radius: 4px;
    background: var(--accent);
  }
  .first {
    background: var(--line-strong);
  }
</style>

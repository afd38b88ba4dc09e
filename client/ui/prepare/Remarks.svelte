<!-- A lecture's mistakes and warnings, each with the way to its line. -->
<script lang="ts">
  import type { Reading, Remark } from '../../../shared/teaching/lectures/read'

  const MOST_LISTED = 20

  const { reading, onjump }: { reading: Reading; onjump: (line: number) => void } = $props()
</script>

{#snippet list(remarks: Remark[], tone: string, word: string)}
  {#each remarks.slice(0, MOST_LISTED) as { line, text }, index (index)}
    <p class="callout row small {tone}">
      <button class="small" onclick={() => onjump(line)}>Line {line}</button>
      <span class="grow break"><strong>{word}.</strong> {text}</span>
    </p>
  {/each}
  {#if remarks.length > MOST_LISTED}
    <p class="small muted">And {remarks.length - MOST_LISTED} more.</p>
  {/if}
{/snippet}

<div class="stack" role="status" aria-label="Mistakes and warnings">
  {@render list(reading.mistakes, 'bad', 'Mistake')}
  {@render list(reading.warnings, 'warn', 'Warning')}
  {#if reading.mistakes.length === 0}<p class="small muted">It has no mistakes.</p>{/if}
</div>

<style>
  div {
    gap: 0.3rem;
  }
</style>

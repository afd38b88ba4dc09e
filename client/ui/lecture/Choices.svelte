<!-- A question's answers: to choose from, with the votes for each, or with the right one and the reasons. -->
<script lang="ts">
  import { sum } from '../../../shared/helpers/statistics'
  import type { StepOf } from '../../../shared/teaching/lectures/lecture'
  import { letterOf } from '../poll/letters'
  import Votes from '../poll/Votes.svelte'
  import TextView from './TextView.svelte'

  interface Props {
    step: StepOf<'question'>
    pictures: Record<string, string>
    /** Whether to show the step's key, if it has one. */
    revealed?: boolean
    own?: number | null
    /** One list for each vote that has ended. */
    tallies?: number[][]
    /** With this, the answers are buttons. */
    onchoose?: (answer: number) => void
  }
  const { step, pictures, revealed = false, own = null, tallies = [], onchoose }: Props = $props()
  const key = $derived(revealed ? step.key : undefined)
</script>

{#snippet words(index: number)}
  <strong>{letterOf(index)}</strong>
  <TextView text={step.answers[index] ?? []} {pictures} />
{/snippet}

<ol class="plain" aria-label="Answers">
  {#each step.answers.keys() as index (index)}
    {@const isRight = key?.right === index}
    {#if onchoose}
      <li>
        <button
          class={['item answer', index === own && 'primary']}
          aria-pressed={index === own}
          onclick={() => onchoose(index)}
        >
          {@render words(index)}
        </button>
      </li>
    {:else}
      <li class="callout" class:good={isRight} class:own={index === own}>
        <div class="answer">
          {@render words(index)}
          {#if isRight}<strong class="nowrap">✓ right</strong>{/if}
          {#if index === own}<span class="badge accent">yours</span>{/if}
        </div>
        <div class="why muted"><TextView text={key?.reasons[index] ?? []} {pictures} /></div>
        {#if tallies.some((tally) => sum(tally) > 0)}<Votes {tallies} answer={index} />{/if}
      </li>
    {/if}
  {/each}
</ol>

<style>
  ol {
    display: grid;
    gap: 0.4em;
    --picture-most: 7em;
  }
  .callout {
    padding: 0.35em 0.6em;
  }
  .own {
    outline: 2px solid var(--accent);
  }
  .answer {
    display: flex;
    align-items: baseline;
    gap: 0.6em;
    width: 100%;
  }
  button {
    min-height: 2.75rem;
    padding-block: 0.6em;
  }
  .why {
    font-size: 0.85em;
  }
</style>

<!-- How many chose each answer, in one vote or two. It never knows who did. -->
<script lang="ts">
  import { sum } from '../../../shared/helpers/statistics'
  import type { PollResult } from '../../../shared/teaching/votes/poll'
  import { usePageTab } from '../page-tab.svelte'
  import { letterOf } from './letters'
  import Votes from './Votes.svelte'

  /** `wrong` is given once the experiment has settled it. The right answer's entry is null. */
  const { poll, wrong }: { poll: PollResult; wrong?: (string | null)[] } = $props()
  const { alone } = usePageTab().world
  const tallies = $derived(poll.tallies.some((tally) => sum(tally) > 0) ? poll.tallies : [])
</script>

<ol class="plain stack" class:roomy={poll.answers.length <= 4} aria-label="Answers">
  {#each poll.answers as answer, index (index)}
    {@const right = wrong?.[index] === null}
    <li class="callout" class:good={right}>
      <div>
        <p class="answer break" dir="auto">
          <strong>{letterOf(index)}</strong>
          {answer}
          {#if right}<strong class="nowrap">✓ right</strong>{/if}
          {#if alone && tallies.at(-1)?.[index]}<span class="badge accent">yours</span>{/if}
        </p>
        {#if wrong?.[index]}<p class="muted why">✕ {wrong[index]}</p>{/if}
      </div>
      {#if tallies.length > 0 && !alone}<Votes {tallies} answer={index} />{/if}
    </li>
  {/each}
</ol>

<style>
  ol {
    gap: 0.4em;
  }
  li {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 20em), 1fr));
    align-items: center;
    gap: 0.2em 1.5em;
    padding-block: 0.4em;
  }
  .answer {
    font-size: 1.2em;
    line-height: 1.25;
  }
  @media (min-width: 56rem) {
    .roomy {
      font-size: 1.2em;
    }
  }
  .answer strong:first-child {
    margin-right: 0.4em;
  }
  .why {
    font-size: 0.85em;
  }
</style>

<!-- The commonest answers to each of a problem's questions, and at the end the right one. -->
<script lang="ts">
  import type { Commonest } from '../../../shared/teaching/lectures/giving/shown'
  import { spelt } from '../../../shared/teaching/lectures/giving/commonest'
  import type { Worked } from '../../../shared/teaching/problems/solve'

  interface Props {
    worked: Worked
    commonest: Commonest
    revealed: boolean
    own: string[] | null
  }
  const { worked, commonest, revealed, own }: Props = $props()
  const isLong = $derived(worked.questions.length > 3)
</script>

<ol class="plain" class:long={isLong} aria-label="The commonest answers">
  {#each worked.questions as question, index (index)}
    {@const { answers = [], answered = 0, unreadable = 0 } = commonest[index] ?? {}}
    {@const right = revealed ? question.form.write(question.answer) : undefined}
    {@const mine = own?.[index]?.trim()}
    <li>
      <p>
        {isLong ? question.ask : question.prompt}
        {#if right}<strong class="right">{right}</strong>{/if}
      </p>
      <div class="row">
        {#each answers as [text, count] (text)}
          <span class="callout" class:good={text === right}>
            <strong>{text}</strong>
            {text === right ? '✓' : ''}
            <span class="muted">{count} of {answered}</span>
          </span>
        {/each}
        {#if unreadable > 0}<span class="muted">{unreadable} not understood</span>{/if}
        {#if answered === 0}<span class="muted">Nobody answered.</span>{/if}
      </div>
      {#if mine}
        {@const yours = spelt(question, mine)}
        <p class="muted">
          Yours: <bdi>{yours ?? mine}</bdi>{#if right}, which is {yours === right
              ? 'right'
              : 'not right'}{/if}
        </p>
      {/if}
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    gap: 0.7em;
  }
  .long {
    gap: 0.25em;
    font-size: 0.8em;
  }
  .long li {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 0.7em;
  }
  .right {
    color: var(--good);
  }
  .callout {
    padding: 0.15em 0.5em;
  }
  .muted {
    font-size: 0.85em;
  }
  .callout .muted {
    margin-left: 0.5em;
  }
</style>

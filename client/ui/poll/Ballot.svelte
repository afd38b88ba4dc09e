<!-- The question on a student's screen. -->
<script lang="ts">
  import { Button, useTab } from '../kit'
  import Prompt from '../lesson/Prompt.svelte'
  import { letterOf } from './letters'
  import Tally from './Tally.svelte'

  const TITLES = {
    voting: 'Vote',
    counting: 'Vote',
    discussing: 'Discuss',
    closed: 'How the class voted',
  }

  const tab = useTab()
  const poll = $derived(tab.live(() => tab.cohort.poll.shown()))
</script>

{#if poll}
  {@const { question, answers, phase, own } = poll}
  <Prompt title={TITLES[phase]} topic="{TITLES[phase]} {question}">
    <p class="break" dir="auto"><strong>{question}</strong></p>
    {#if phase === 'closed'}
      <Tally {poll} />
    {:else}
      {#each answers as answer, index (index)}
        <Button
          class={['item break', index === own && 'primary']}
          aria-pressed={index === own}
          disabled={phase !== 'voting'}
          run={() => tab.cohort.poll.vote(index)}
        >
          <strong>{letterOf(index)}</strong>
          <bdi>{answer}</bdi>
        </Button>
      {/each}
      <p class="small muted">
        {#if phase === 'discussing'}Find someone who chose differently. You will vote again.
        {:else if own === null}The class sees only the totals.
        {:else}Your vote is in. You can change it until the vote ends.{/if}
      </p>
    {/if}
  </Prompt>
{/if}

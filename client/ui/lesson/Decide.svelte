<!-- By hand: a real message, this node's state, and the student's choice of what to do. -->
<script lang="ts">
  import { ShownBeat } from '../../../shared/teaching/lessons/beat'
  import type { Judgement } from '../../../shared/teaching/lessons/by-hand-commands'
  import { Button, Table } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import Prompt from './Prompt.svelte'

  const tab = usePageTab()
  const { byHand } = tab.cohort
  const pending = $derived(tab.live(() => byHand.pending()))
  const shown = $derived(tab.classState(ShownBeat))
  /** The lesson's first beat, which has left the wall by now. */
  const rule = $derived(shown && tab.course.lessonOf(shown.lab, shown.lesson).problem)
  let judgement = $state.raw<Judgement>()
</script>

{#if judgement}
  <Prompt title={judgement.right ? 'Right' : 'Not quite'} topic="judgement">
    <p class="callout {judgement.right ? 'good' : 'bad'}">
      The textbook file says: <strong>{tab.hidden.sentence(judgement.textbook)}.</strong>
      {tab.hidden.sentence(judgement.why)}
    </p>
    {#if !judgement.right}
      <p class="small">
        {judgement.wentThrough
          ? 'Your node did as you said. Watch what comes of it.'
          : 'Your node did what the textbook says.'}
      </p>
    {/if}
    <button class:primary={pending} onclick={() => (judgement = undefined)}>
      {pending ? 'Next message' : 'Close'}
    </button>
  </Prompt>
{:else if pending}
  {@const { id, question, facts, choices } = pending}
  <Prompt title="You are the algorithm" topic={id}>
    <p class="break">{tab.hidden.sentence(question)}</p>
    <Table label="The message and your state" small>
      {#each facts as [name, ...values], row (row)}
        <tr>
          <th scope="row">{name}</th>
          {#each values as value, column (column)}<td><strong>{value}</strong></td>{/each}
        </tr>
      {/each}
    </Table>
    <div class="tiles">
      {#each choices as label, choice (choice)}
        <Button run={() => (judgement = byHand.decide(id, choice))}>{label}</Button>
      {/each}
    </div>
    <details>
      <summary>Read the rule again</summary>
      <p class="small">{rule}</p>
    </details>
  </Prompt>
{/if}

<style>
  th,
  td {
    padding-block: 0.2rem;
  }
  .tiles {
    --tile: 9rem;
    gap: 0.4rem;
  }
</style>

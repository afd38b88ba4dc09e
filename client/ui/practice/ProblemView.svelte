<!-- One problem: to be answered, or with its solution. -->
<script lang="ts">
  import type { Level } from '../../../shared/teaching/problems/kind'
  import type { Worked } from '../../../shared/teaching/problems/solve'
  import Card from '../kit/Card.svelte'
  import Choice from '../kit/Choice.svelte'
  import { editorFragment, go } from './address'
  import { Answers } from './answers.svelte'
  import Attempt from './Attempt.svelte'
  import Conventions from './Conventions.svelte'
  import { figuresOf } from './pictures/lay-out'
  import Prose from './Prose.svelte'
  import Sharing from './Sharing.svelte'
  import Solution from './Solution.svelte'

  const VIEWS = [
    { value: 'attempt', label: 'Your answers' },
    { value: 'solution', label: 'Solution' },
  ] as const

  /** With no `home` it is one step of a lecture, and not to be shared or edited. */
  const { worked, level, home }: { worked: Worked; level?: Level; home?: string } = $props()
  const figures = $derived(figuresOf(worked))
  const answers = $derived(new Answers(worked))
  let view = $state<(typeof VIEWS)[number]['value']>('attempt')
  let count = $state(0)
</script>

<Card title={worked.title}>
  {#snippet actions()}
    <Choice label="Show" options={VIEWS} value={view} onchange={(value) => (view = value)} />
  {/snippet}
  <Prose text={worked.text} />
  <div hidden={view !== 'attempt'}>
    <Attempt {worked} {figures} {answers} hasAnother={home !== undefined} />
  </div>
  {#if view === 'solution'}<Solution {worked} {figures} bind:count />{/if}
  <Conventions conventions={worked.conventions} />
</Card>
{#if home}<Sharing {worked} {figures} {home} {level} count={view === 'solution' ? count : 0}>
    <button onclick={() => go(editorFragment(worked.source))}>Edit</button>
    <button
      disabled={answers.typed.every((text) => !text)}
      onclick={() => confirm('Clear your answers to this problem?') && answers.clear()}
    >
      Clear answers
    </button>
  </Sharing>{/if}

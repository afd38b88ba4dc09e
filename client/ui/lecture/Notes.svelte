<!-- What only the teacher may see of the present step. -->
<script lang="ts">
  import type { Step } from '../../../shared/teaching/lectures/lecture'
  import { plainText } from '../../../shared/teaching/lectures/text'
  import { letterOf } from '../poll/letters'
  import { answerOf, partsOf } from '../practice/parts'
  import { workedOf } from './worked-of'

  const { step }: { step: Step } = $props()
  const key = $derived.by(() => {
    if (step.kind === 'problem') return partsOf(workedOf(step.problem)).map(answerOf).join(' · ')
    const right = step.kind === 'question' ? step.key?.right : null
    if (step.kind !== 'question' || typeof right !== 'number') return ''
    return `${letterOf(right)}: ${plainText(step.answers[right] ?? [])}`
  })
</script>

{#each step.notes as note, index (index)}<p class="break" dir="auto">{note}</p>{/each}
{#if key}<p class="muted break">The answer is <strong>{key}</strong></p>{/if}

<style>
  p {
    white-space: pre-line;
  }
</style>

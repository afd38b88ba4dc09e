<!-- A lecture's question at home. She answers first, and only then sees the reasons. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { StepOf } from '../../../shared/teaching/lectures/lecture'
  import { markStep, readingOf } from '../../kept/study'
  import Choices from '../lecture/Choices.svelte'
  import Slide from '../lecture/Slide.svelte'
  import { letterOf } from '../poll/letters'

  interface Props {
    step: StepOf<'question'>
    pictures: Record<string, string>
    /** Where her answer is kept. */
    lecture: string
    key: string
  }
  const { step, pictures, lecture, key }: Props = $props()
  let own = $state(untrack(() => readingOf(lecture)?.steps[key] ?? null))
  const right = $derived(step.key?.right ?? null)

  function choose(answer: number | null): void {
    own = answer
    markStep(lecture, key, answer)
  }
</script>

<Slide {step} {pictures}>
  {#if own === null}
    <Choices {step} {pictures} onchoose={choose} />
  {:else}
    <Choices {step} {pictures} {own} revealed />
  {/if}
  <p class="row small" role="status">
    {#if own !== null}
      <strong class="grow">
        {#if !step.key}The answer had not been shown when this file was saved.
        {:else if right === null}No answer is marked as the right one.
        {:else if own === right}Right.
        {:else}Not quite. It is {letterOf(right)}.{/if}
      </strong>
      <button class="small" onclick={() => choose(null)}>Answer again</button>
    {/if}
  </p>
</Slide>

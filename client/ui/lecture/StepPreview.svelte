<!-- Any step as it stands, with nothing to press: for an editor, and for the teacher's look ahead. -->
<script lang="ts">
  import { COURSE } from '../../../shared/cohort'
  import type { Step } from '../../../shared/teaching/lectures/lecture'
  import AnswerList from '../practice/AnswerList.svelte'
  import { partsOf } from '../practice/parts'
  import Choices from './Choices.svelte'
  import Slide from './Slide.svelte'
  import { workedOf } from './worked-of'

  interface Props {
    step: Step
    pictures: Record<string, string>
    /** Whether to show a question's key and a problem's answers. */
    revealed?: boolean
  }
  const { step, pictures, revealed = false }: Props = $props()
</script>

{#if step.kind === 'slide'}
  <Slide {step} {pictures} />
{:else}
  <Slide {step} {pictures}>
    {#if step.kind === 'question'}
      <Choices {step} {pictures} {revealed} />
    {:else if step.kind === 'problem'}
      <AnswerList parts={partsOf(workedOf(step.problem))} count={revealed ? Infinity : 0} />
    {:else if step.kind === 'lesson'}
      <p class="callout accent">
        The lesson <strong>{COURSE.lessonOf(step.lab, step.lesson).title}</strong>
      </p>
    {:else if step.kind === 'lab'}
      <p class="callout accent">Everyone goes to the lab <strong>{step.lab}</strong>.</p>
    {:else}
      <p class="callout accent">Everyone goes to the exercise <strong>{step.exercise}</strong>.</p>
      {#if step.starter}<pre class="callout break">{step.starter}</pre>{/if}
    {/if}
  </Slide>
{/if}

<style>
  pre {
    margin: 0;
    white-space: pre-wrap;
  }
</style>

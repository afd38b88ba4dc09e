<!-- A lecture at home: one step at a time, forwards and back. -->
<script lang="ts">
  import { markStep } from '../../kept/study'
  import Slide from '../lecture/Slide.svelte'
  import TextView from '../lecture/TextView.svelte'
  import ProblemView from '../practice/ProblemView.svelte'
  import { tryToSolve } from '../practice/try-to-solve'
  import { goTo } from '../route.svelte'
  import { itemOf } from './contents'
  import type { Listed } from './library'
  import OwnAnswer from './OwnAnswer.svelte'
  import Simulation from './Simulation.svelte'

  const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 }

  /** `wanted` is the step that the address names, from 1. */
  const { listed, wanted }: { listed: Listed; wanted: number } = $props()
  const { id, keys, lecture } = $derived(listed)
  const { steps, pictures } = $derived(lecture)
  const number = $derived(Math.min(steps.length, Math.max(1, Math.trunc(wanted) || 1)))
  const step = $derived(steps[number - 1])
  const key = $derived(keys[number - 1] ?? '')
  const isLast = $derived(number === steps.length)

  const show = (to: number): void => goTo(to > steps.length ? 'study' : `lecture/${id}/${to}`)

  /** The other kinds of step have their own use for the arrows. */
  function onkeydown({ key, target, altKey, ctrlKey, metaKey }: KeyboardEvent): void {
    const isFree = step?.kind === 'slide' || step?.kind === 'question'
    if (!isFree || altKey || ctrlKey || metaKey || target instanceof HTMLSelectElement) return
    const to = number + (KEYS[key] ?? 0)
    if (steps[to - 1]) show(to)
  }

  $effect(() => markStep(id, key))
</script>

<svelte:window {onkeydown} />

<nav class="row" aria-label="Steps">
  <button
    data-repeats
    aria-label="Previous step"
    disabled={number === 1}
    onclick={() => show(number - 1)}
  >
    ←
  </button>
  <select aria-label="Step of the lecture" bind:value={() => number, show}>
    {#each steps as { title }, index (index)}
      <option value={index + 1}>{index + 1} of {steps.length}: {title}</option>
    {/each}
  </select>
  <button
    data-repeats
    aria-label="Following step"
    disabled={isLast}
    onclick={() => show(number + 1)}
  >
    →
  </button>
</nav>
{#key number}
  {#if step}
    {@const isSimulated = ['lesson', 'lab', 'exercise'].includes(step.kind)}
    <article class="stack" class:reading={!isSimulated} data-step={number} data-kind={step.kind}>
      {#if step.kind === 'slide'}
        <div class="paper"><Slide {step} {pictures} /></div>
      {:else if step.kind === 'question'}
        <div class="paper"><OwnAnswer {step} {pictures} lecture={id} {key} /></div>
      {:else}
        <TextView text={step.text} {pictures} />
        {#if step.kind === 'problem'}
          {@const { worked, cause } = tryToSolve(step.problem)}
          {#if worked}<ProblemView {worked} />{:else}<p class="callout bad">{cause}</p>{/if}
        {:else}
          <Simulation
            name={itemOf(step) ?? ''}
            starter={step.kind === 'exercise' ? step.starter : undefined}
            onfinish={() => show(number + 1)}
          />
        {/if}
      {/if}
      <p class="onward">
        <button class:primary={step.kind === 'slide'} onclick={() => show(number + 1)}>
          {#if step.kind === 'lesson'}Skip the lesson
          {:else}{isLast ? 'Finish the lecture' : 'Continue'}{/if}
        </button>
      </p>
    </article>
  {/if}
{/key}

<style>
  nav,
  .reading {
    width: 100%;
    max-width: 62rem;
    margin-inline: auto;
  }
  nav {
    flex-wrap: nowrap;
  }
  select {
    flex: 1;
    text-overflow: ellipsis;
  }
  nav button {
    min-width: 2.75rem;
  }
  .paper {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: center;
    min-height: min(26rem, 50vh);
    padding: min(2rem, 3.5vw);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    font-size: clamp(1rem, 1.7vw, 1.3rem);
  }
  .onward {
    text-align: end;
  }
  .onward button {
    min-width: 9rem;
    min-height: 2.75rem;
  }
</style>

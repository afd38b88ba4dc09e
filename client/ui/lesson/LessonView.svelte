<!-- One beat of a lesson: its sentence, and its scene or its vote. It is the same on every screen. -->
<script lang="ts" module>
  import { laterComponent } from '../kit/later-component'

  const ProblemOffer = laterComponent(() => import('../practice/ProblemOffer.svelte'))
</script>

<script lang="ts">
  import type { Shown } from '../../../shared/teaching/lessons/beat'
  import { findingsIn } from '../../../shared/teaching/lessons/findings'
  import LabChecks from '../LabChecks.svelte'
  import { usePageTab } from '../page-tab.svelte'
  import Tally from '../poll/Tally.svelte'
  import CommonMistakes from './CommonMistakes.svelte'
  import LessonFooter from './LessonFooter.svelte'
  import Mistakes from './Mistakes.svelte'
  import SceneView from './SceneView.svelte'

  const { shown }: { shown: Shown } = $props()
  const tab = usePageTab()
  const { beat, number, awaits } = $derived(shown)
  const { title, practice } = $derived(tab.course.lessonOf(shown.lab, shown.lesson))
  const isLatest = $derived(number === shown.recorded)
  const isEnd = $derived(isLatest && awaits === 'end')
  const findings = $derived(isEnd ? tab.live(() => findingsIn(tab.member, shown.lab)) : [])

  /** No line may end in the middle of an equation. */
  const unbroken = (text: string): string => text.replaceAll(' = ', '\u00a0=\u00a0')
</script>

{#if awaits !== 'vote'}
  <section class="lesson" aria-label="Lesson" data-beat={number} data-awaits={awaits}>
    <header class="row muted">
      <h1>{title}</h1>
      <span class="grow">{beat.heading}</span>
      {#if beat.rerun}<span class="badge warn">The room changed, so this was run again</span>{/if}
      <span>
        Beat {number}{number < shown.recorded ? ` of ${shown.recorded}, as recorded` : ''}
      </span>
    </header>
    <p class="sentence" class:alone={!beat.scene && !beat.vote} aria-live="polite">
      {unbroken(tab.hidden.sentence(beat.sentence))}
    </p>
    {#if number === 1}
      <p class="terms">
        A “tab” is {tab.world.invitation ? 'a' : 'a simulated'} browser tab. Each stands for one computer
        (a “process” or “node”), and can reach the others only by messages.
      </p>
    {/if}
    {#if findings.length > 0}
      <Mistakes {findings} />
      <LabChecks lab={shown.lab} failed />
    {:else if beat.scene}
      <SceneView scene={beat.scene} lab={shown.lab} {isLatest} />
    {:else if beat.vote}
      <div class="vote">
        {#if beat.wrong}<p class="muted">{beat.vote.question}</p>{/if}
        <Tally poll={beat.vote} wrong={beat.wrong} />
      </div>
    {/if}
    {#if practice && isEnd}<ProblemOffer {...practice} />{/if}
    {#if isEnd}<CommonMistakes />{/if}
    <LessonFooter {shown} />
  </section>
{/if}

<style>
  .lesson {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0.5em;
    font-size: var(--lesson-size, 1rem);
  }
  header,
  h1 {
    column-gap: 1em;
    font-size: max(0.85rem, 0.75em);
    letter-spacing: 0;
  }
  .sentence {
    min-height: 2.4em;
    font-size: 1.45em;
    font-weight: 650;
    line-height: 1.2;
  }
  .alone {
    max-width: 32em;
    margin: auto;
    padding-block: 1em;
    font-size: 1.9em;
    font-weight: 550;
    line-height: 1.35;
  }
  .terms {
    max-width: 40em;
    margin-inline: auto;
    font-size: 1.15em;
    text-align: center;
  }
  .vote {
    display: grid;
    flex: 1;
    align-content: center;
    gap: 0.6em;
  }
  @media (max-width: 56rem) {
    .sentence,
    .alone {
      min-height: 0;
      font-size: 1.15em;
    }
    .terms {
      font-size: 1em;
      text-align: start;
    }
  }
</style>

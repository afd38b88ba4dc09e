<!-- The question as the host and the wall see it: how many have answered, but not what. -->
<script lang="ts">
  import { ShownPoll } from '../../../shared/teaching/votes/poll'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { isLessonOn } from '../lesson/lesson-on'
  import Asleep from '../room/Asleep.svelte'
  import { countStudents } from './count-students'
  import Tally from './Tally.svelte'

  const tab = usePageTab()
  const { poll: commands, lessons } = tab.cohort
  const poll = $derived(tab.live(() => commands.shown()))
  const discussed = $derived((tab.classState(ShownPoll)?.tallies.length ?? 0) > 0)
  const inLesson = $derived(tab.live(() => isLessonOn(tab)))
  const students = $derived(countStudents(tab))
  const next = $derived.by(() => {
    if (poll?.phase === 'closed') return inLesson ? 'Run the experiment' : 'Put it away'
    return poll?.phase === 'discussing' ? 'Vote again' : 'Show the tally'
  })
</script>

{#if poll}
  {@const { lab, lesson, phase, answered } = poll}
  <section aria-label="The vote" data-phase={phase}>
    <h2 class="break" dir="auto">{poll.question}</h2>
    <Tally {poll} />
    <footer class="row">
      <p class="grow callout accent" role="status">
        {#if phase === 'closed'}
          The vote is closed.
        {:else if phase === 'discussing'}
          <strong>Find someone who chose differently, and try to convince each other.</strong>
        {:else}
          {discussed ? 'Vote again' : 'Vote by yourself'}, on your screen.
          <strong>{answered} of {students} have answered.</strong>
          {#if tab.isHost}<Asleep />{/if}
        {/if}
      </p>
      {#if tab.isHost}
        <div class="row controls">
          {#if inLesson}<Button run={lessons.stop}>Stop</Button>{/if}
          {#if phase === 'voting' && !discussed}
            <Button run={commands.discuss}>Discuss first (B)</Button>
          {:else if phase === 'closed' && lab && !inLesson}
            <Button run={() => lessons.present(lab, lesson)}>Run the experiment</Button>
          {/if}
          <Button class="primary" run={lessons.next}>{next}</Button>
        </div>
      {/if}
    </footer>
  </section>
{/if}

<style>
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    justify-content: space-between;
    gap: 0.75em;
    font-size: var(--lesson-size, 1rem);
  }
  h2 {
    font-size: 1.6em;
    line-height: 1.2;
  }
  .callout {
    padding-block: 0.3em;
  }
  .controls {
    font-size: max(14px, 0.6em);
  }
  .controls :global(button) {
    min-height: 2.4em;
  }
</style>

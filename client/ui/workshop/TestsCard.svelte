<script lang="ts">
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import {
    describeCost,
    describeSearch,
    type Failure,
    type TestResult,
  } from '../../../shared/teaching/workshop/testing/result'
  import { testsOf } from '../../../shared/teaching/workshop/testing/verdict'
  import { student, testedCode } from '../../../shared/teaching/workshop/live/student'
  import { Card, plural } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  interface Props {
    exercise: Exercise
    result?: TestResult
    /** What the editor has now. */
    source: string
    /** The code has been edited since. */
    stale: boolean
    /** With no failure, the run in which the messages were counted. */
    onshow: (failure?: Failure) => void
  }
  const { exercise, result, source, stale, onshow }: Props = $props()
  const tab = usePageTab()
  const testing = $derived(tab.live(() => tab.cohort.workshop.testing()))
  /** Of a test in an earlier tab, only what passed is kept. */
  const passed = $derived.by(() => {
    const { work } = tab.read(student)
    return testedCode(work, exercise.id) === source ? work.passed[exercise.id] : undefined
  })
  const tests = $derived(
    result?.tests ??
      testsOf(exercise).map((test) => ({
        ...test,
        status: passed?.includes(test.id) ? ('pass' as const) : ('skipped' as const),
      })),
  )
  const LOOK = {
    pass: { mark: '✓', word: 'passed', tone: 'good' },
    fail: { mark: '✕', word: 'failed', tone: 'bad' },
    skipped: { mark: '○', word: 'not run', tone: '' },
  }
</script>

<Card title="Tests">
  {#snippet actions()}
    <span role="status">
      {#if testing}<span class="badge">testing</span>
      {:else if result && stale}<span class="badge warn">edited since the test</span>
      {:else if result?.passed}<span class="badge good">all passed</span>
      {:else if result}<span class="badge bad">{result.failures.length} failed</span>
      {:else if passed}<span class="badge">passed in your last test: {passed.length}</span>{/if}
    </span>
    <span class="badge">simulated</span>
  {/snippet}
  {#if testing}
    <label class="row small">
      <progress class="grow" value={testing.done}></progress>
      <span class="doing">{testing.doing}</span>
    </label>
  {/if}
  <ul class="plain stack">
    {#each tests as { id, title, kind, status } (id)}
      {@const failure = result?.failures.find(({ test }) => test === id)}
      <li
        class="callout small {result && stale ? '' : LOOK[status].tone}"
        data-test={id}
        data-status={status}
      >
        <span role="img" aria-label={LOOK[status].word}>{LOOK[status].mark}</span>
        {title} <em>({kind})</em>
        {#if failure}
          <p class="row">
            <strong class="grow break">{failure.message}</strong>
            {#if failure.story && failure.steps > 0}
              <button class="small" onclick={() => onshow(failure)}>
                Show the {plural(failure.steps, 'step')}
              </button>
            {/if}
          </p>
        {/if}
      </li>
    {/each}
  </ul>
  {#if result?.cost}
    <p class="small">
      {describeCost(result.cost)}
      <button class="small" onclick={() => onshow()}>Show that run</button>
    </p>
  {/if}
  {#if result?.beside}
    {@const { works, note, story } = result.beside}
    <p class="small break" class:callout={!works} class:warn={!works}>
      {note}
      {#if story}
        <button
          class="small"
          onclick={() =>
            onshow({
              test: 'beside',
              message: note,
              steps: story.steps.length - 1,
              story,
              events: [],
            })}
        >
          Show the {plural(story.steps.length - 1, 'step')}
        </button>
      {/if}
    </p>
  {/if}
  <p class="small muted">
    {result
      ? describeSearch(result)
      : 'Safety means that nothing bad ever happens. Progress means that something good does in the end.'}
  </p>
</Card>

<style>
  ul {
    gap: 0.3rem;
  }
  li {
    scroll-margin-top: 4rem;
    padding: 0.3rem 0.65rem;
  }
  strong {
    flex-basis: 14rem;
  }
  .doing {
    min-width: 13rem;
  }
</style>

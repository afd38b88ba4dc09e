<!-- The marks of one download, with the weights that they follow and the files to save. -->
<script lang="ts">
  import { toCsv, type Cell } from '../../../shared/formats/csv'
  import { writeZip } from '../../../shared/formats/zip'
  import { causeOf } from '../../../shared/protocol/decode'
  import { feedbackFiles, feedbackFor } from '../../../shared/teaching/marking/feedback'
  import {
    gradebook,
    importFor,
    isKnownTo,
    PLATFORMS,
  } from '../../../shared/teaching/marking/gradebook'
  import type { Download } from '../../../shared/teaching/marking/hand-ins'
  import { firstFailureOf, notesOn, verdictOf } from '../../../shared/teaching/marking/mark-all'
  import { pointsOf, schemeOf, type Scheme } from '../../../shared/teaching/marking/score'
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import { testsOf } from '../../../shared/teaching/workshop/testing/verdict'
  import { download as save, Field, plural, Scroll, Table } from '../kit'
  import { marking } from './marking.svelte'

  const { exercise, download }: { exercise: Exercise; download: Download } = $props()
  const TONES = { pass: 'good', fail: 'bad', 'not tested': 'warn' }
  const all = $derived(marking.marked.filter((marked) => marked !== undefined))
  const untested = $derived(all.filter(({ result }) => !result).length)
  const platforms = $derived(
    (['moodle', 'canvas'] as const).filter((one) => all.some((marked) => isKnownTo(one, marked))),
  )
  const { scheme, mistake } = $derived.by((): { scheme?: Scheme; mistake?: string } => {
    try {
      return { scheme: schemeOf(exercise, marking.weights, marking.points) }
    } catch (error) {
      return { mistake: causeOf(error) }
    }
  })
  let semicolons = $state(false)
  let opened = $state<number>()

  function saveTable(name: string, rows: Cell[][], separator: ',' | ';' = ','): void {
    save(`${exercise.id}-${name}.csv`, toCsv(rows, separator), 'text/csv')
  }

  function saveFeedback(by: Scheme): void {
    const zip = new Blob([writeZip(feedbackFiles(all, by))])
    save(`${exercise.id}-feedback.zip`, zip, 'application/zip')
  }
</script>

{#if !marking.busy}
  <p role="status">
    {exercise.title}: {all.filter(({ result }) => result?.passed).length} of {all.length} pass.
    {#if untested > 0}<strong>{untested} could not be tested.</strong>{/if}
  </p>
{/if}
<Table label="The marks" columns={['Student', 'Score #', 'Result']} height="60vh" small>
  {#each download.handIns as { student, id, late }, at (at)}
    {@const marked = marking.marked[at]}
    <tr>
      <th scope="row">
        <bdi>{student}</bdi>
        <span class="muted">{id}</span>
        {#if late}<span class="badge warn">late</span>{/if}
      </th>
      <td class="number">{(marked && scheme && pointsOf(marked, scheme)) ?? '–'}</td>
      <td class="result break">
        {#if marked}
          <span class="badge {TONES[verdictOf(marked)]}">{verdictOf(marked)}</span>
          {[...notesOn(marked), firstFailureOf(marked)].join(' ')}
          <button
            class="small"
            aria-expanded={opened === at}
            onclick={() => (opened = opened === at ? undefined : at)}
          >
            Feedback
          </button>
          {#if opened === at && scheme}<pre>{feedbackFor(marked, scheme)}</pre>{/if}
        {:else}<span class="muted">waiting</span>{/if}
      </td>
    </tr>
  {/each}
</Table>
{#if download.skipped.length > 0}
  <details class="small">
    <summary>{plural(download.skipped.length, 'file')} skipped</summary>
    <Scroll label="Skipped files" height="40vh">
      {#each download.skipped as { path, reason }, at (at)}
        <p class="break"><bdi>{path}</bdi>: {reason}</p>
      {/each}
    </Scroll>
  </details>
{/if}
<details class="small">
  <summary>Weights, out of {marking.points}</summary>
  <p>
    A score is the weight of the passed tests as a share of all. Code that does nothing scores 0,
    and so does the unchanged starter.
  </p>
  <div class="row end weights">
    {#each testsOf(exercise) as { id, title } (id)}
      <Field label={title} type="number" min="0" step="any" bind:value={marking.weights[id]} />
    {/each}
    <Field label="Out of" type="number" min="0" step="any" bind:value={marking.points} />
  </div>
</details>
{#if !scheme}
  <p class="callout warn small" role="alert">{mistake}</p>
{:else if !marking.busy}
  <p class="row">
    <button onclick={() => saveTable('marks', gradebook(all, scheme), semicolons ? ';' : ',')}>
      Save the gradebook
    </button>
    {#each platforms as platform (platform)}
      <button onclick={() => saveTable(platform, importFor(platform, all, scheme))}>
        Save for {PLATFORMS[platform]}
      </button>
    {/each}
    <button onclick={() => saveFeedback(scheme)}>Save the feedback</button>
    <label class="row small">
      <input type="checkbox" bind:checked={semicolons} /> My spreadsheet writes a half as 0,5
    </label>
  </p>
{/if}

<style>
  th,
  .result {
    white-space: normal;
  }
  .result {
    width: 65%;
  }
  pre {
    white-space: pre-wrap;
  }
  .weights {
    margin-top: 0.5rem;
  }
  .weights > :global(*) {
    width: 9.5rem;
  }
</style>

<!-- For the teacher: drop a download of hand-ins, and take away the marks. -->
<script lang="ts">
  import { readStarter } from '../../../shared/teaching/marking/choose'
  import { isZipName } from '../../../shared/teaching/marking/entries'
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import { SOURCE_BYTES } from '../../../shared/teaching/workshop/source'
  import { attempt, Card, FileButton } from '../kit'
  import { marking } from './marking.svelte'
  import Marks from './Marks.svelte'

  const { exercise, lectureStarter }: { exercise: Exercise; lectureStarter?: string } = $props()
  const opened = $derived(marking.starters[exercise.id])
  const starter = $derived(opened?.source ?? lectureStarter)
  let input: HTMLInputElement
  let area: HTMLElement
  const done = $derived(marking.marked.filter(Boolean).length)

  function mark(files: File[]): void {
    if (files.length === 0) return
    area.scrollIntoView({ block: 'start' })
    void attempt(() => marking.start(exercise, starter, files))
  }

  function choose(): void {
    mark([...(input.files ?? [])])
    input.value = ''
  }

  async function openStarter(bytes: Uint8Array, name: string): Promise<void> {
    marking.starters[exercise.id] = { name, source: readStarter(bytes, name) }
    if (marking.download && marking.exercise === exercise) await marking.start(exercise, starter)
  }

  function allowDrop(event: DragEvent): void {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault()
  }

  /** A zip may land anywhere on the page. Other files may be meant for the editor. */
  function drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])]
    const isHere = event.composedPath().includes(area)
    if (files.length === 0 || !(isHere || files.some(({ name }) => isZipName(name)))) return
    event.preventDefault()
    event.stopPropagation()
    mark(files)
  }
</script>

<svelte:window ondragover={allowDrop} ondropcapture={drop} />

<div bind:this={area}>
  <Card title="Mark homework">
    {#snippet actions()}
      {#if marking.busy}
        <button onclick={() => marking.stop?.()}>Stop marking</button>
      {:else}
        {#if marking.download}
          <button class="small" onclick={() => attempt(() => marking.start(exercise, starter))}>
            Mark again as “{exercise.title}”
          </button>
          <button class="small" onclick={() => marking.clear()}>Clear the marks</button>
        {/if}
        <button onclick={() => input.click()}>Choose hand-ins</button>
      {/if}
    {/snippet}
    <input bind:this={input} type="file" multiple hidden aria-label="Hand-ins" onchange={choose} />
    {#if marking.busy}
      <label class="row small">
        <progress class="grow" value={done} max={marking.marked.length || 1}></progress>
        {done} of {marking.marked.length} marked
      </label>
    {/if}
    {#if marking.download && marking.exercise}
      <Marks exercise={marking.exercise} download={marking.download} />
    {:else}
      <p class="small">
        Drop Moodle’s or Canvas’s zip on this page, to mark it as “{exercise.title}”. Students’ own
        .js files will do too.
      </p>
    {/if}
    <p class="row small">
      <span class="grow">
        {#if opened}Your starter is <bdi>{opened.name}</bdi>. Unchanged, it scores 0.
        {:else if lectureStarter}The lecture’s starter scores 0 if it is unchanged.
        {:else}If you handed out a starter of your own, open it, or it may earn marks unchanged.{/if}
      </span>
      <FileButton
        label="Open your starter"
        small
        disabled={marking.busy}
        mostBytes={SOURCE_BYTES}
        onfile={openStarter}
      />
    </p>
    <p class="small muted">
      The hand-ins stay in this tab, and the class sees nothing of them. A reload clears the marks.
    </p>
  </Card>
</div>

<style>
  div {
    scroll-margin-top: 4rem;
  }
</style>

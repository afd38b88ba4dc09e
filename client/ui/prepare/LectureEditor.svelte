<!-- A lecture's text beside the step that the cursor is in. Each key press is kept. -->
<script lang="ts">
  import type { EditorView } from '@codemirror/view'
  import { untrack } from 'svelte'
  import {
    changeLecture,
    keepPictures,
    keptLectures,
    picturesFrom,
    type Content,
  } from '../../kept/lectures'
  import Card from '../kit/Card.svelte'
  import { attempt } from '../kit/notices.svelte'
  import StepPreview from '../lecture/StepPreview.svelte'
  import { fileName } from '../practice/names'
  import SaveFile from '../study/SaveFile.svelte'
  import AddStep from './AddStep.svelte'
  import { editorFragment, rehearsalOf } from './address'
  import { createEditor, goToLine, insertParagraph, insertStep, markRemarks } from './editor'
  import { saveLecture, type Picked } from './files'
  import { read, type Written } from './offers'
  import Picker from './Picker.svelte'
  import { withPictures } from './pictures'
  import Remarks from './Remarks.svelte'

  /** Reading works every problem, so it waits for a pause in the typing. */
  const PAUSE_MS = 200

  const props: { id: string; written: Written; ongive: (written: Written) => Promise<unknown> } =
    $props()
  let id = $state(untrack(() => props.id))
  let written = untrack(() => props.written)
  /** As this tab last stored or saw it. */
  let kept: Content = untrack(() => keptLectures.read(id)) ?? {
    title: '',
    source: '',
    pictures: {},
  }
  let reading = $state.raw(read(written))
  let view = $state.raw<EditorView>()
  let line = $state(1)
  let isCopy = $state(false)
  let pause: ReturnType<typeof setTimeout> | undefined

  const { steps, pictures, title } = $derived(reading.lecture)
  const index = $derived(
    Math.max(
      0,
      steps.findLastIndex((step) => step.line <= line),
    ),
  )
  const step = $derived(steps[index])
  const isSound = $derived(reading.mistakes.length === 0)

  function store(change: Partial<Content>): void {
    const before = kept
    kept = { ...kept, ...change }
    const now = changeLecture(id, before, kept)
    if (now === id) return
    id = now
    isCopy = true
    history.replaceState(history.state, '', `#${editorFragment(id)}`)
  }

  function readAgain(): typeof reading {
    clearTimeout(pause)
    reading = read(written)
    if (reading.lecture.title !== kept.title) store({ title: reading.lecture.title })
    return reading
  }

  function onchange(source: string): void {
    written = { ...written, source }
    if (source !== kept.source) store({ source })
    clearTimeout(pause)
    pause = setTimeout(readAgain, PAUSE_MS)
  }

  /** Another tab may have this lecture open too, and this one shows what is typed there. */
  async function follow(): Promise<void> {
    const now = keptLectures.read(id)
    if (!now || !view) return
    const hasNewPictures = JSON.stringify(now.pictures) !== JSON.stringify(kept.pictures)
    kept = now
    if (now.source !== written.source)
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: now.source } })
    if (!hasNewPictures) return
    const files = await picturesFrom(now.pictures)
    written = { ...written, pictures: files }
    readAgain()
  }

  export async function addPictures(picked: Picked): Promise<void> {
    const { added, unnamed } = await withPictures(picked, readAgain(), written.pictures)
    const keys = await keepPictures(added)
    written = { ...written, pictures: { ...written.pictures, ...added } }
    store({ pictures: { ...kept.pictures, ...keys } })
    if (view) for (const path of unnamed) insertParagraph(view, `![](${path})`)
    readAgain()
  }

  function attach(host: HTMLElement): () => void {
    const online = (number: number): void => void (line = number)
    const editor = (view = createEditor(host, { source: written.source, onchange, online }))
    return () => {
      clearTimeout(pause)
      editor.destroy()
    }
  }

  function add(text: string): void {
    readAgain()
    if (view) insertStep(view, text, steps[index + 1]?.line)
    readAgain()
  }

  const jump = (to = 1): void => view && goToLine(view, to)
  const save = (): void =>
    saveLecture(
      written.name ?? (title ? fileName(title) : 'lecture'),
      written.source,
      readAgain().files,
    )

  $effect(() => view && markRemarks(view, reading))
</script>

<svelte:window onstorage={follow} />

<header class="row">
  <a class="button small" href="#prepare">← All lectures</a>
  <h1 class="grow ellipsis" dir="auto">{title || 'Untitled'}</h1>
  <button class="small" onclick={() => attempt(save)}>Save as a file</button>
  <SaveFile label="Save for students" disabled={!isSound} lectures={() => [readAgain().lecture]} />
  {#if isSound}
    <a class="button small" href={rehearsalOf(id, index + 1)} target="_blank">Rehearse from here</a>
  {/if}
  <button class="primary" disabled={!isSound} onclick={() => attempt(() => props.ongive(written))}>
    Give
  </button>
</header>
{#if isCopy}
  <p class="callout warn" role="status">
    Another tab changed or deleted this lecture meanwhile, so your text is kept as a lecture of its
    own.
  </p>
{/if}
<div class="columns">
  <Card title="Its text">
    {#snippet actions()}
      <Picker label="Add pictures" small accept="image/*" onpick={addPictures} />
    {/snippet}
    <AddStep onadd={add} />
    <div class="editor" {@attach (host) => untrack(() => attach(host))}></div>
    <p class="small muted">
      <code>---</code> starts a step. <code>[x]</code> marks the right answer, and a
      <code>&gt;</code> line under an answer says why. <code>&lt;!-- … --&gt;</code> is a note for you.
    </p>
  </Card>
  <div class="stack">
    <Card title="Preview">
      {#snippet actions()}
        <select aria-label="Step" bind:value={() => index, (to) => jump(steps[to]?.line)}>
          {#each steps as { title, kind }, at (at)}
            <option value={at}>{at + 1} of {steps.length}, {kind}: {title}</option>
          {/each}
        </select>
      {/snippet}
      {#key reading}
        <svelte:boundary>
          {#if step}<div class="preview"><StepPreview {step} {pictures} revealed /></div>{/if}
          {#snippet failed()}<p class="empty">
              This step is drawn once it has no mistake.
            </p>{/snippet}
        </svelte:boundary>
      {/key}
      {#each step?.notes ?? [] as note, at (at)}
        <p class="callout warn small break note" dir="auto"><strong>Note.</strong> {note}</p>
      {/each}
    </Card>
    <Remarks
      {reading}
      onjump={(to) => {
        jump(to)
        view?.focus()
      }}
    />
  </div>
</div>

<style>
  h1 {
    font-size: 1.2rem;
  }
  .editor {
    height: clamp(16rem, 100vh - 20rem, 60rem);
    border: 1px solid var(--line-strong);
    font-size: 0.9rem;
  }
  @media (pointer: coarse) {
    .editor {
      font-size: 16px;
    }
  }
  select {
    width: 24rem;
    text-overflow: ellipsis;
  }
  .preview {
    min-height: 10rem;
  }
  .note {
    white-space: pre-line;
  }
</style>

<!-- The editor for one exercise, with the buttons that test, save and open its code. -->
<script lang="ts">
  import type { EditorView } from '@codemirror/view'
  import { untrack } from 'svelte'
  import type { Exercise } from '../../../shared/teaching/workshop/exercises/exercise'
  import { savedName } from '../../../shared/teaching/marking/names'
  import { readSource, SOURCE_BYTES } from '../../../shared/teaching/workshop/source'
  import { Card, download, FileButton, WarningList } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { Draft } from '../../kept/drafts'
  import { Versions } from '../../kept/versions'
  import EarlierVersions from './EarlierVersions.svelte'
  import { createEditor, markLine } from './editor'
  import { helpFor } from './node-help'
  import { tested } from './remembered'

  interface Props {
    exercise: Exercise
    /** An error in the code as it now stands. */
    error?: { message: string; line?: number }
    ontest: () => void
    onchange: (source: string) => void
  }
  const { exercise, error, ontest, onchange }: Props = $props()
  const tab = usePageTab()
  const student = tab.world.name ?? ''
  const testing = $derived(tab.live(() => tab.cohort.workshop.testing()))
  let view = $state.raw<EditorView>()
  const draft = untrack(() => new Draft(exercise.id, student))
  const versions = untrack(() => new Versions(exercise.id, student))
  let earlier = $state.raw(versions.list())
  /** What this student wrote in another tab. */
  let other = $state(draft.other)
  /** What a file or the starter took the place of. */
  let replaced = $state<string>()
  let warnings = $state<string[]>([])
  const current = (): string => view?.state.doc.toString() ?? ''

  function attach(host: HTMLElement): () => void {
    const source = draft.source ?? exercise.starter
    onchange(source)
    const editor = createEditor(host, {
      source,
      ontest,
      help: helpFor(exercise),
      onchange(changed) {
        draft.write(changed)
        other = draft.other
        onchange(changed)
      },
    })
    view = editor
    return () => editor.destroy()
  }

  function replaceWith(insert: string): void {
    warnings = []
    const before = current()
    if (before === insert) return
    replaced = before === exercise.starter || before.trim() === '' ? undefined : before
    if (replaced !== undefined) versions.keep(replaced, 'replaced')
    earlier = versions.list()
    view?.dispatch({ changes: { from: 0, to: before.length, insert } })
  }

  function swapFor(insert: string): void {
    draft.dropOther(current())
    replaceWith(insert)
    replaced = undefined
  }

  function open(bytes: Uint8Array): void {
    const file = readSource(bytes)
    replaceWith(file.text)
    warnings = file.warnings
  }

  $effect(() => {
    // A test that passes adds a version.
    void tested.get(exercise.id)
    earlier = versions.list()
  })
  $effect(() => {
    if (view && error?.line) markLine(view, error.line, error.message)
  })
</script>

<Card title="Your code">
  {#snippet actions()}
    <button
      class="small"
      onclick={() => download(savedName(exercise.id, student), current(), 'text/javascript')}
    >
      Save
    </button>
    <FileButton label="Open" small mostBytes={SOURCE_BYTES} onfile={open} />
    <button class="small" onclick={() => replaceWith(exercise.starter)}>Start over</button>
    {#if testing}
      <button onclick={() => tab.cohort.workshop.stopTest()}>Stop the test</button>
    {:else}
      <button class="primary" onclick={ontest}>Test</button>
    {/if}
  {/snippet}
  {#if replaced !== undefined}
    <p class="callout accent row small" role="status">
      <span class="grow">Your earlier code was replaced.</span>
      <button class="small" onclick={() => replaceWith(replaced ?? '')}>Bring it back</button>
      <button class="small" onclick={() => (replaced = undefined)}>Dismiss</button>
    </p>
  {/if}
  <WarningList {warnings} />
  {#if other !== undefined}
    <p class="callout accent row small" role="status">
      <span class="grow">You wrote another draft of this exercise in another tab.</span>
      <button class="small" onclick={() => swapFor(other ?? '')}>Switch to it</button>
      <button class="small" onclick={() => (other = draft.dropOther())}>Delete it</button>
    </p>
  {/if}
  <div class="editor" {@attach (host) => untrack(() => attach(host))}></div>
  {#if earlier.length > 0}<EarlierVersions versions={earlier} onpick={replaceWith} />{/if}
  <p class="small muted">Ctrl+Enter tests. Escape and then Tab leaves the editor.</p>
</Card>

<style>
  .editor {
    height: clamp(18rem, 58vh, 50rem);
    border: 1px solid var(--line-strong);
    font-size: 0.9rem;
  }
  /* A phone zooms in on a field whose letters are smaller. */
  @media (pointer: coarse) {
    .editor {
      font-size: 16px;
    }
  }
</style>

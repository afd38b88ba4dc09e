<!-- The Prepare page: the list of lectures, or one of them in the editor. It needs no room. -->
<script lang="ts">
  import { bundleOf, lecturesAmong } from '../../../shared/teaching/lectures/bundle'
  import { causeOf } from '../../../shared/protocol/decode'
  import Card from '../kit/Card.svelte'
  import { attempt } from '../kit/notices.svelte'
  import { editorFragment, lectureInAddress } from './address'
  import { droppedIn, entriesOf, isPicture, pickedIn, type Picked } from './files'
  import LectureEditor from './LectureEditor.svelte'
  import { keep, openOffer, writtenIn, type Written } from './offers'
  import Offers from './Offers.svelte'
  import Picker from './Picker.svelte'
  import { NEW_LECTURE } from './templates'

  const { ongive, giving }: { ongive: (written: Written) => Promise<unknown>; giving: string } =
    $props()
  /** A new object each time, since the same lecture may have been opened with more pictures. */
  let opened = $state.raw({ id: lectureInAddress() })
  let editor = $state<LectureEditor>()

  function show(id?: string): void {
    const fragment = id ? `#${editorFragment(id)}` : '#prepare'
    if (location.hash === fragment) opened = { id: id ?? null }
    else location.hash = fragment
  }

  /** Each lecture among them is kept beside the others, so opening a file replaces nothing. */
  async function open(picked: Picked): Promise<void> {
    if (picked.every(([path]) => isPicture(path)) && editor) return editor.addPictures(picked)
    const entries = await entriesOf(picked)
    const paths = lecturesAmong(entries).filter((path) => !isPicture(path))
    if (paths.length === 0)
      throw new Error('There is no lecture in that. It is a file whose name ends in .md.')
    const ids: string[] = []
    const failures: string[] = []
    for (const path of paths) {
      try {
        ids.push(await keep(writtenIn(bundleOf(entries, path))))
      } catch (error) {
        failures.push(`${path}: ${causeOf(error)}`)
      }
    }
    if (ids.length > 0) show(ids.length === 1 ? ids[0] : undefined)
    if (failures.length > 0) throw new Error(failures.join(' '))
  }

  function ondrop(event: DragEvent): void {
    const { dataTransfer } = event
    if (!dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    void attempt(async () => open(await droppedIn(dataTransfer)))
  }

  function onpaste({ clipboardData }: ClipboardEvent): void {
    if (!clipboardData?.files.length || clipboardData.getData('text/plain')) return
    void attempt(() => open(pickedIn(clipboardData.files)))
  }

  const write = async (): Promise<void> => show(await keep({ source: NEW_LECTURE, pictures: {} }))
</script>

<svelte:window
  onhashchange={() => (opened = { id: lectureInAddress() })}
  ondragover={(event) => event.dataTransfer?.types.includes('Files') && event.preventDefault()}
  {ondrop}
  {onpaste}
/>

{#key opened}
  {@const { id } = opened}
  {#if id}
    {#await openOffer(id) then written}
      <LectureEditor bind:this={editor} {id} {written} {ongive} />
    {:catch error}
      <p class="callout bad" role="alert">{causeOf(error)} <a href="#prepare">All lectures</a></p>
    {/await}
  {:else}
    <div class="stack list">
      <h1>Prepare a lecture</h1>
      <p class="muted">
        A lecture is one Markdown file of slides, questions, problems, lessons, labs and exercises.
        Open or drop one with its pictures, or a folder or a zip. It is kept in this browser.
      </p>
      <div class="row">
        <button class="primary" onclick={() => attempt(write)}>Write a new one</button>
        <Picker label="Open files" onpick={open} />
        <Picker label="Open a folder" folder onpick={open} />
      </div>
      <Card title="Lectures">
        <Offers {ongive} />
        <p class="small muted">{giving}</p>
      </Card>
    </div>
  {/if}
{/key}

<style>
  .list {
    width: 100%;
    max-width: 52rem;
    margin-inline: auto;
  }
</style>

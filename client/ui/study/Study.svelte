<!-- Study: `?study`, and all of a static site. The address's fragment names what is open. -->
<script lang="ts">
  import { KINDS } from '../../../shared/labs/problems'
  import { causeOf } from '../../../shared/protocol/decode'
  import { PRACTICE } from '../../../shared/teaching/problems/link'
  import { kindIn } from '../../../shared/teaching/problems/solve'
  import { CARRIED } from '../../site/carried'
  import KeptHere from '../kept/KeptHere.svelte'
  import StorageNotice from '../kept/StorageNotice.svelte'
  import { madeFragment } from '../practice/address'
  import Practice from '../practice/Practice.svelte'
  import { goTo, route } from '../route.svelte'
  import TopBar from '../TopBar.svelte'
  import { ITEMS } from './contents'
  import Contents from './Contents.svelte'
  import LectureReader from './LectureReader.svelte'
  import Lectures from './Lectures.svelte'
  import { openLibrary, type Library } from './library'
  import SaveFile from './SaveFile.svelte'
  import Simulation from './Simulation.svelte'

  let library = $state.raw<Library>()
  let trouble = $state<string>()
  openLibrary().then(
    (opened) => (library = opened),
    (error: unknown) => (trouble = causeOf(error)),
  )

  /** The diagram belongs to whichever simulation it was opened from. */
  let beneathDiagram = ''
  const page = $derived.by(() => {
    if (route.page !== 'diagram') beneathDiagram = route.page
    return beneathDiagram
  })
  const [sort, id, step] = $derived(page.split('/'))
  const item = $derived(ITEMS.find(({ name }) => name === page))
  const listed = $derived(library?.lectures.find((one) => sort === 'lecture' && one.id === id))
  const isAwaited = $derived(sort === 'lecture' && !library && !trouble)
  const isContents = $derived(!item && !listed && !isAwaited && page !== PRACTICE)
  /** How far down the contents she was. */
  let contentsY = 0

  $effect(() => {
    if (item?.kind === 'problem') location.replace(`#${madeFragment(kindIn(KINDS, id ?? ''), 1)}`)
  })
  $effect(() => {
    void page
    scrollTo(0, isContents ? contentsY : 0)
  })
</script>

<svelte:head><title>{(item ?? listed?.lecture)?.title ?? 'Study'} · Cohort</title></svelte:head>
<svelte:window onclick={() => isContents && (contentsY = scrollY)} />

<TopBar>
  {#if isContents}<span class="badge accent">study</span>
  {:else}<a class="button small" href="#study">← All topics</a>{/if}
  {#snippet end()}
    {#if CARRIED === undefined}<a class="button small" href={location.pathname}>First page</a>{/if}
  {/snippet}
</TopBar>
<main class="stack" class:narrow={isContents}>
  <StorageNotice />
  {#if page === PRACTICE}
    <Practice home={location.href} />
  {:else if listed}
    {#key listed}<LectureReader {listed} wanted={Number(step)} />{/key}
  {:else if isContents}
    <header class="row">
      <h1 class="grow">Study</h1>
      {#if library?.oneFile}
        <a class="button small" href={library.oneFile} download>Save for offline use</a>
      {:else if library && CARRIED === undefined}
        {@const lectures = library.lectures.map(({ lecture }) => lecture)}
        <SaveFile label="Save for offline use" lectures={() => lectures} />
      {/if}
    </header>
    <p class="muted">
      Go at your own pace. The other nodes are simulated, and you play them all. This browser keeps
      what you have done.
    </p>
    {#if trouble}<p class="callout bad" role="alert">{trouble}</p>
    {:else if page.includes('/')}
      <p class="callout warn" role="status">
        What that link names is not here. This is all that is.
      </p>
    {/if}
    {#if library?.lectures.length}<Lectures lectures={library.lectures} />{/if}
    <Contents />
    <KeptHere onclear={() => location.reload()} />
  {:else if item && item.kind !== 'problem'}
    {#key page}<Simulation name={page} onfinish={() => goTo('study')} />{/key}
  {/if}
</main>

<style>
  main {
    max-width: 90rem;
    margin: auto;
    padding: min(1rem, 2.5vw);
  }
  .narrow {
    max-width: 64rem;
  }
  main :global(.contents-line) {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    min-height: 2.75rem;
    padding-block: 0.25rem;
    text-decoration: none;
  }
  main :global(.contents-line > :first-child) {
    flex: 1;
  }
  main :global(.contents-line:hover) {
    background: var(--page);
  }
</style>

<!-- Study: `?study`. It needs no room, and the address's fragment names what is open. -->
<script lang="ts">
  import { KINDS } from '../../../shared/labs/problems'
  import { PRACTICE } from '../../../shared/teaching/problems/link'
  import { kindIn } from '../../../shared/teaching/problems/solve'
  import KeptHere from '../kept/KeptHere.svelte'
  import StorageNotice from '../kept/StorageNotice.svelte'
  import { madeFragment } from '../practice/address'
  import Practice from '../practice/Practice.svelte'
  import { goTo, route } from '../route.svelte'
  import TopBar from '../TopBar.svelte'
  import { ITEMS } from './contents'
  import Contents from './Contents.svelte'
  import Simulation from './Simulation.svelte'

  /** The diagram belongs to whichever simulation it was opened from. */
  let beneathDiagram = ''
  const page = $derived(route.page === 'diagram' ? beneathDiagram : (beneathDiagram = route.page))
  const item = $derived(ITEMS.find(({ name }) => name === page))
  const isContents = $derived(!item && page !== PRACTICE)
  /** How far down the contents she was. */
  let contentsY = 0

  $effect(() => {
    if (item?.kind !== 'problem') return
    location.replace(`#${madeFragment(kindIn(KINDS, page.replace('problem/', '')), 1)}`)
  })
  $effect(() => {
    void page
    scrollTo(0, isContents ? contentsY : 0)
  })
</script>

<svelte:head><title>{item?.title ?? 'Study'} · Cohort</title></svelte:head>
<svelte:window onclick={() => isContents && (contentsY = scrollY)} />

<TopBar>
  {#if isContents}<span class="badge accent">study</span>
  {:else}<a class="button small" href="#study">← All topics</a>{/if}
  {#snippet end()}<a class="button small" href={location.pathname}>First page</a>{/snippet}
</TopBar>
<main class="stack" class:narrow={isContents}>
  <StorageNotice />
  {#if page === PRACTICE}
    <Practice home={location.href} />
  {:else if isContents}
    <h1>Study</h1>
    <p class="muted">
      Go at your own pace. The other nodes are simulated, and you play them all. This browser keeps
      what you have done.
    </p>
    <Contents />
    <KeptHere onclear={() => location.reload()} />
  {:else if item?.kind !== 'problem'}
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
</style>

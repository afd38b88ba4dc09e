<!-- The labs down the side, the chosen one in the middle, and the room beside it. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import { LABS } from '../labs'
  import Card from './kit/Card.svelte'
  import { plural } from './kit/format'
  import { useTab } from './kit/tab.svelte'
  import LabPage from './LabPage.svelte'
  import Navigation from './Navigation.svelte'
  import Banners from './room/Banners.svelte'
  import MyFaults from './room/MyFaults.svelte'
  import RoomGraph from './room/RoomGraph.svelte'
  import RoomPage from './room/RoomPage.svelte'

  const PAGES = [{ id: 'room', title: 'Room' }]

  const { banner, invite }: { banner?: Snippet; invite?: Snippet } = $props()
  const tab = useTab()
  let hash = $state(location.hash.slice(1))
  const lab = $derived(LABS.find(({ id }) => id === hash))
  const page = $derived(lab?.id ?? PAGES.find(({ id }) => id === hash)?.id ?? 'room')

  $effect(() => tab.member.room.bulletin.watch(lab?.id ?? null))
</script>

<svelte:window onhashchange={() => (hash = location.hash.slice(1))} />

<div class="workspace" class:full={!lab}>
  <Navigation {page} pages={PAGES} />
  <main class="stack">
    {@render banner?.()}
    <Banners />
    {#if lab}
      {#key lab}<LabPage {lab} />{/key}
    {:else}
      <RoomPage {invite} />
    {/if}
  </main>
  {#if lab}
    <aside class="columns" aria-label="The room and your faults">
      <Card title="Room">
        {#snippet actions()}<span class="badge">
            {plural(tab.everyone.length, 'tab')}
          </span>{/snippet}
        <RoomGraph />
      </Card>
      <MyFaults />
    </aside>
  {/if}
</div>
{#each LABS as { id, overlay: Overlay } (id)}{#if Overlay}<Overlay />{/if}{/each}

<style>
  .workspace {
    display: grid;
    grid-template-columns: 10rem minmax(0, 1fr) 17.5rem;
    align-items: start;
    gap: 1rem;
    max-width: 112rem;
    margin: auto;
    padding: 1rem;
  }
  .full {
    grid-template-columns: 10rem minmax(0, 1fr);
  }
  aside {
    --picture-height: 16rem;
  }
  @media (max-width: 76rem) {
    .workspace {
      grid-template-columns: 10rem minmax(0, 1fr);
    }
    aside {
      grid-column: -2;
    }
  }
  @media (max-width: 56rem) {
    .workspace {
      display: flex;
      flex-direction: column;
      align-items: stretch;
      gap: 0.75rem;
      padding: 0.75rem;
    }
  }
</style>

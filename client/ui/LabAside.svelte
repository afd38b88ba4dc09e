<!-- Beside a lab, or below it on a phone: what to try, the checks, and this tab in the room. -->
<script lang="ts">
  import { MediaQuery } from 'svelte/reactivity'
  import { Card, More, plural, type Lab } from './kit'
  import LabChecks from './LabChecks.svelte'
  import { usePageTab } from './page-tab.svelte'
  import JustNow from './room/JustNow.svelte'
  import MyFaults from './room/MyFaults.svelte'
  import RoomGraph from './room/RoomGraph.svelte'
  import PaceCard from './teach/PaceCard.svelte'

  const { lab }: { lab: Lab } = $props()
  const tab = usePageTab()
  const phone = new MediaQuery('max-width: 34rem')
</script>

<aside class="stack" aria-label="Your node and the room">
  {#if tab.isHost}
    <div class="row">
      {#if !tab.world.alone}
        <button class="small grow" onclick={() => tab.attempt(() => tab.cohort.host.show(lab.id))}>
          Bring everyone
        </button>{/if}
      <button
        class="small grow"
        onclick={() => tab.attempt(() => tab.cohort.host.resetLab(lab.id))}
      >
        Reset lab
      </button>
    </div>
  {/if}
  <p class="try small">{lab.summary}<br /><strong>Try this.</strong> {lab.tryThis}</p>
  <LabChecks lab={lab.id} failed={false} />
  {#if !phone.current}<JustNow lab={lab.id} />{/if}
  <More title={tab.isHost ? 'Faults, pace and the room' : 'Faults and the room'}>
    {#if phone.current}<JustNow lab={lab.id} />{/if}
    <MyFaults />
    {#if tab.isHost}<PaceCard />{/if}
    <Card title="Room">
      {#snippet actions()}<span class="badge">{plural(tab.everyone.length, 'tab')}</span>{/snippet}
      <RoomGraph />
    </Card>
  </More>
</aside>

<style>
  aside {
    --picture-height: 16rem;
    gap: 0.5rem;
  }
  .try {
    padding: 0.5rem 0.8rem;
    border-radius: 8px;
    background: var(--accent-soft);
  }
  .try strong {
    color: var(--accent);
  }
  @media (max-width: 76rem) {
    aside {
      grid-column: -2;
    }
  }
</style>

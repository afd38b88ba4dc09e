<script lang="ts">
  import type { WithLabs } from '../../labs-stage'
  import KeptHere from '../kept/KeptHere.svelte'
  import { Card, plural } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import Checks from '../Checks.svelte'
  import { showEvents } from '../route.svelte'
  import Asleep from './Asleep.svelte'
  import Invitation from './Invitation.svelte'
  import PathSummary from './PathSummary.svelte'
  import RoomGraph from './RoomGraph.svelte'
  import TabTable from './TabTable.svelte'
  import TeacherLink from './TeacherLink.svelte'

  const { labs }: { labs?: WithLabs } = $props()
  const tab = usePageTab()
  const checks = $derived(
    tab.live(() => tab.cohort.room.checks()).filter(({ lab }) => lab === 'room'),
  )
  const view = $derived(tab.live(() => tab.member.membership.view))
  const teacherLink = $derived(tab.live(() => tab.world.teacherLink?.()))
  const dropped = $derived(tab.live(() => tab.cohort.room.dropped()))
</script>

<header>
  <h1>Room</h1>
  <p class="muted">
    Each disc is a {tab.world.invitation ? 'tab' : 'simulated node'}, each line a link, and each
    moving dot a message. Pick a lab to begin.
  </p>
</header>
{#if checks.length > 0}<Checks {checks} onshow={showEvents} />{/if}
<div class="columns">
  {#if labs && tab.teachesGroups}<labs.Overview /><labs.BreakOutCard wide />{/if}
  <Card title="Who is here">
    {#snippet actions()}
      <span class="badge">{plural(tab.everyone.length, 'tab')}</span>
      <Asleep />
      <span class="badge">view {view.number}</span>
    {/snippet}
    <div class="graph"><RoomGraph detailed /></div>
    <PathSummary />
  </Card>
  <div class="stack">
    {#if tab.world.invitation}<Invitation
        room={tab.world.room}
        invitation={tab.world.invitation}
      />{/if}
    {#if labs}
      {#if tab.isTeacher && tab.world.invitation}<labs.GiveCard />{/if}
      {#if tab.isTeacher && tab.world.invitation && !tab.teachesGroups}<labs.BreakOutCard />{/if}
      <labs.ProjectorCard />
      <labs.MyFaults />{/if}
  </div>
  <Card title="Tabs" wide>
    {#snippet actions()}
      {#if dropped > 0}<span class="badge warn">{plural(dropped, 'bad message')} dropped</span>{/if}
    {/snippet}
    <TabTable />
  </Card>
  {#if labs && tab.isTeacher && tab.world.invitation}<labs.RecordCard />{/if}
  {#if labs && tab.isHost}<labs.HostCards /><labs.HiddenCard />{/if}
  {#if teacherLink}<TeacherLink link={teacherLink} />{/if}
  {#if tab.world.leave}
    <KeptHere leave={tab.world.leave} onclear={() => location.assign(location.pathname)} />
  {/if}
</div>

<style>
  /* The lower cards are laid out only when they are scrolled to. */
  @supports (content-visibility: auto) {
    .columns > :global(.wide) {
      content-visibility: auto;
      contain-intrinsic-size: auto 20rem;
    }
  }
  .graph {
    --picture-height: 30rem;
  }
</style>

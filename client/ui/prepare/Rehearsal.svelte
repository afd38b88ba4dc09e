<!-- A lecture given to a simulated class: `?rehearse=ID&step=N`. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte'
  import { KINDS } from '../../../shared/labs/problems'
  import { causeOf } from '../../../shared/protocol/decode'
  import { LONGEST_MS, SCENARIO_VERSION } from '../../../shared/simulation/scenario'
  import { simulateStudents } from '../../../shared/simulation/simulated-students'
  import { Player } from '../sandbox/player.svelte'
  import SandboxNode from '../sandbox/SandboxNode.svelte'
  import TopBar from '../TopBar.svelte'
  import { rehearsalOf } from './address'
  import { give, openOffer } from './offers'

  const STUDENTS = 8

  const props: { query: URLSearchParams } = $props()
  const query = untrack(() => props.query)
  const id = query.get('rehearse') ?? ''
  const player = new Player({
    version: SCENARIO_VERSION,
    seed: 1,
    nodes: 1 + STUDENTS,
    actions: [],
  })
  const { sandbox } = player
  const { tabs } = sandbox.room
  const teacher = sandbox.room.tab(0)
  const node = $derived(tabs.find(({ member }) => member.id === player.actingAs) ?? teacher)
  onDestroy(simulateStudents(sandbox.room, KINDS, (played) => played === player.actingAs))
  onDestroy(() => player.stop())

  async function begin(): Promise<void> {
    const { lecture } = teacher.cohort
    const { steps } = await give(teacher.cohort, await openOffer(id))
    let step = Math.min(steps, Math.trunc(Number(query.get('step'))) || 1)
    if (step > 1) await lecture.jump(step)
    // So a reload goes on at this step, with whatever has been changed in the editor.
    teacher.member.room.settings.changed.on(() => {
      const now = lecture.shown()?.step ?? step
      if (now !== step)
        history.replaceState(null, '', rehearsalOf(id, (step = now)) + location.hash)
    })
  }
</script>

<svelte:head><title>Rehearsal (simulated) · Cohort</title></svelte:head>

<TopBar>
  <span class="badge warn">Rehearsal: the students are simulated</span>
  {#snippet end()}
    <select aria-label="Whose screen" bind:value={player.actingAs}>
      {#each tabs as { member } (member.id)}
        <option value={member.id}>
          {member === teacher.member ? 'Your screen' : `Student ${member.roster.self.name}`}
        </option>
      {/each}
    </select>
    <button class="small" onclick={() => location.reload()}>Load my changes</button>
    <a class="button small" href="?prepare">Leave</a>
  {/snippet}
</TopBar>
{#if player.elapsedMs >= LONGEST_MS}
  <p class="callout warn" role="status">
    A rehearsal stops after an hour. Reload to go on from here.
  </p>
{/if}
{#await begin()}
  <main><p class="muted" role="status">Gathering the class…</p></main>
{:then}
  {#key node}<SandboxNode {sandbox} {node} isAlone={false} />{/key}
{:catch error}
  <main><p class="callout bad" role="alert">{causeOf(error)}</p></main>
{/await}

<style>
  main {
    padding: 2rem 1rem;
    white-space: pre-line;
  }
</style>

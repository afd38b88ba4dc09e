<!-- A lesson, a lab or an exercise, among simulated nodes that are all the student's own. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte'
  import { COURSE } from '../../../shared/cohort'
  import {
    LONGEST_MS,
    readScenario,
    SCENARIO_VERSION,
    type Scenario,
  } from '../../../shared/simulation/scenario'
  import { readText, writeText } from '../../storage'
  import { Player } from '../sandbox/player.svelte'
  import SimulatedNode from './SimulatedNode.svelte'

  const NODES = 5
  /** A run ends after an hour, so the time that she spends reading or thinking is not counted. */
  const IDLE_MS = 30_000
  const KEPT_RUN = 'cohort.study.run'

  /** `name` is as in contents.ts. An exercise may have the teacher's `starter`. */
  const props: { name: string; starter?: string; onfinish?: () => void } = $props()
  const name = untrack(() => props.name)
  const [kind = '', subject = '', lesson] = name.split('/')

  function fresh(): Scenario {
    const tabs = kind === 'lesson' ? COURSE.lessonOf(subject, lesson).tabs : 0
    return {
      version: SCENARIO_VERSION,
      seed: 1,
      nodes: Math.max(NODES, tabs),
      actions: kind === 'lesson' ? [[0, 'p0', ['lessons', 'present'], [subject, lesson]]] : [],
    }
  }

  /** The run that this tab had here before it was reloaded or discarded. */
  function kept(): Scenario | undefined {
    const text = readText('sessionStorage', KEPT_RUN)
    try {
      return text?.startsWith(`${name} `) ? readScenario(text.slice(name.length)) : undefined
    } catch {
      return undefined
    }
  }

  let player = $state.raw(new Player(kept() ?? fresh()))
  const nodes = $derived(player.sandbox.room.tabs)
  const node = $derived(nodes.find(({ member }) => member.id === player.actingAs) ?? nodes[0])
  let idle: ReturnType<typeof setTimeout> | undefined

  function keep(): void {
    if (kind === 'exercise') return
    writeText('sessionStorage', KEPT_RUN, `${name} ${JSON.stringify(player.scenario)}`)
  }

  function wake(): void {
    player.playing = true
    clearTimeout(idle)
    // A lab has things to watch that move by themselves.
    if (kind !== 'lab') idle = setTimeout(() => (player.playing = false), IDLE_MS)
  }

  function restart(): void {
    player.stop()
    player = new Player(fresh())
  }

  $effect(() => {
    void player.edits
    untrack(() => [wake(), keep()])
  })
  onDestroy(() => {
    player.stop()
    clearTimeout(idle)
    writeText('sessionStorage', KEPT_RUN, undefined)
  })
</script>

<svelte:window onpagehide={keep} onpointerdown={wake} onkeydown={wake} />
<svelte:document onvisibilitychange={keep} />

<div class="row small">
  <span class="badge warn">Simulated: no real tabs</span>
  {#if kind === 'lab'}
    <label>
      Act as
      <select bind:value={player.actingAs}>
        {#each nodes as { member } (member.id)}
          <option value={member.id}>{member.roster.self.name}</option>
        {/each}
      </select>
    </label>
  {/if}
  {#if kind !== 'exercise'}<button class="small" onclick={restart}>Start again</button>{/if}
  {#if kind === 'lab'}<a href="?sandbox=1#{subject}">Pause and rewind it in the sandbox</a>{/if}
</div>
{#if player.elapsedMs >= LONGEST_MS && kind !== 'exercise'}
  <p class="callout warn" role="status">A run ends after one simulated hour. Start again.</p>
{/if}
{#if !player.opened}
  <p class="muted" role="status">Starting the nodes…</p>
{:else if node}
  {#key node}
    <SimulatedNode {player} {node} {...props} />
  {/key}
{/if}

<script lang="ts">
  import { causeOf } from '../../../shared/protocol/decode'
  import { MOST_NODES, type Scenario } from '../../../shared/simulation/scenario'
  import { route } from '../route.svelte'
  import TopBar from '../TopBar.svelte'
  import { KeptRun } from './kept-run'
  import { scenarioFrom } from './link'
  import SandboxRun from './SandboxRun.svelte'

  const { query }: { query: URLSearchParams } = $props()
  const kept = new KeptRun()
  const { scenario, problem } = read()
  let nodes = $state(scenario?.nodes ?? 5)
  let choosing = $state(false)
  let seed = $state(scenario?.seed ?? 1)

  function read(): { scenario?: Scenario; problem?: string } {
    try {
      return { scenario: kept.read() ?? scenarioFrom(query, location.hash) }
    } catch (error) {
      return { problem: causeOf(error) }
    }
  }

  function restart(event: SubmitEvent): void {
    event.preventDefault()
    history.pushState(null, '', `?sandbox=${seed}&nodes=${nodes}#${route.page}`)
    location.reload()
  }
</script>

<svelte:head><title>Sandbox (simulated) · Cohort</title></svelte:head>
<svelte:window onpopstate={() => kept.onNavigated()} onhashchange={() => kept.onNavigated()} />

<TopBar>
  <span class="badge warn">Simulated: no real tabs</span>
  {#snippet end()}
    <button class="small" aria-expanded={choosing} onclick={() => (choosing = !choosing)}>
      New run
    </button>
    <a class="button small" href="?study">Study</a>
    <a class="button small" href={location.pathname}>Leave</a>
  {/snippet}
</TopBar>
{#if choosing || problem}<form class="row small" onsubmit={restart}>
    <label>
      Nodes <input type="number" min="1" max={MOST_NODES} required bind:value={nodes} />
    </label>
    <label>Seed <input type="number" min="0" required bind:value={seed} /></label>
    <button class="small">Start again</button>
  </form>{/if}
{#if scenario}
  <SandboxRun {scenario} {kept} />
{:else}
  <main><p class="callout bad" role="alert">{problem}</p></main>
{/if}

<style>
  input[type='number'] {
    width: 4.2rem;
    min-height: 1.75rem;
    padding: 0.1rem 0.1rem 0.1rem 0.4rem;
  }
  form {
    justify-content: flex-end;
    padding: 0.4rem 1rem;
  }
  main {
    padding: 2rem 1rem;
  }
</style>

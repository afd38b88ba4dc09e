<!-- What a beat shows under its sentence: its pictures or its code, the tabs' state, and the working. -->
<script lang="ts" module>
  /** One for the tab and its projector window, so that a key in either changes both. */
  let wantsCode = $state(false)
</script>

<script lang="ts">
  import { grouped } from '../../../shared/helpers/wording'
  import { typeName } from '../../../shared/teaching/lessons/arrows'
  import type { Scene } from '../../../shared/teaching/lessons/beat'
  import { plural } from '../kit'
  import LabChecks from '../LabChecks.svelte'
  import { usePageTab } from '../page-tab.svelte'
  import CastState from './CastState.svelte'
  import SceneCode from './SceneCode.svelte'
  import ScenePictures from './ScenePictures.svelte'

  const { scene, lab, isLatest }: { scene: Scene; lab: string; isLatest: boolean } = $props()
  const tab = usePageTab()
  const { code, cast, working, totals, undrawn, drawings } = $derived(scene)
  const hasState = $derived(cast.some(({ state }) => state.length > 0))
  const unseenTabs = $derived.by(() => {
    const [first] = scene.pictures
    if (scene.ring && first?.type === 'ring') return scene.tabs.length - first.nodes.length
    const isCast = first?.type === 'space-time' && first.lanes.length === cast.length
    return isCast && undrawn > 0 ? scene.tabs.length - cast.length : 0
  })
  const leftOut = $derived([
    ...(undrawn > 0 ? [plural(undrawn, 'message')] : []),
    ...(unseenTabs > 0 ? [plural(unseenTabs, 'tab')] : []),
  ])
  const hasWaiting = $derived(drawings.some(({ arrows }) => arrows?.some((one) => one.waiting)))

  function onkeydown(event: KeyboardEvent): void {
    const { key, altKey, ctrlKey, metaKey, repeat } = event
    const typing = (event.composedPath()[0] as Element).matches(
      'input:not([type=checkbox]), textarea, select, [contenteditable]',
    )
    if (key.toLowerCase() === 'c' && code && !(altKey || ctrlKey || metaKey || repeat || typing))
      wantsCode = !wantsCode
  }

  $effect(() => {
    const { screen } = tab
    screen.addEventListener('keydown', onkeydown)
    return () => screen.closed || screen.removeEventListener('keydown', onkeydown)
  })
</script>

<div class="scene">
  <div class="main">
    {#if code && wantsCode}<SceneCode {code} />{:else}<ScenePictures {scene} />{/if}
  </div>
  {#if hasState}<div class="state"><CastState {cast} /></div>{/if}
</div>
{#if working.length > 0}
  <div class="working" role="group" aria-label="Working">
    {#each working as line, index (index)}<p>{tab.hidden.sentence(line)}</p>{/each}
  </div>
{/if}
{#if isLatest}<LabChecks {lab} {scene} failed />{/if}
<p class="caption row">
  {#if totals.length > 0}
    <span>
      Sent so far: {totals
        .map(({ type, count }) => `${grouped(count)} ${typeName(type)}`)
        .join(', ')}
    </span>
  {/if}
  {#if leftOut.length > 0}<span>Not drawn: {leftOut.join(', ')}</span>{/if}
  {#if hasWaiting}<span>Dotted end: not there yet</span>{/if}
  {#if !tab.world.invitation}<span class="muted aside">Simulated</span>{/if}
  {#if code}
    <button class="small aside" aria-keyshortcuts="C" onclick={() => (wantsCode = !wantsCode)}>
      {wantsCode ? 'Show the picture' : 'Show the code'} <kbd aria-hidden="true">C</kbd>
    </button>
  {/if}
</p>

<style>
  .scene {
    display: flex;
    flex: 1;
    gap: 1em;
    min-height: max(14rem, 40vh);
  }
  .main {
    position: relative;
    flex: 1;
    min-width: 0;
  }
  .state {
    display: grid;
    align-content: center;
    gap: 0.4em;
    max-width: 30%;
  }
  .working {
    color: var(--accent);
    font-size: 1.25em;
    font-weight: 650;
    font-variant-numeric: tabular-nums;
    line-height: 1.25;
    text-align: center;
  }
  .caption {
    justify-content: center;
    gap: 0 1.2em;
    min-height: 2em;
    font-size: 0.95em;
  }
  .caption .aside {
    font-size: max(0.8rem, 0.72em);
  }
  button {
    min-height: 2em;
    padding-block: 0;
  }
  kbd {
    padding-inline: 0.3em;
    border: 1px solid var(--line-strong);
    border-radius: 4px;
    line-height: 1.2;
  }
  @media (pointer: coarse) {
    button {
      min-height: 2.75rem;
    }
    kbd {
      display: none;
    }
  }
  @media (max-width: 56rem) {
    .scene {
      display: contents;
    }
    .main {
      flex: none;
    }
    .state {
      order: 1;
      grid-template-columns: repeat(auto-fit, minmax(10em, 1fr));
      max-width: none;
    }
    .caption {
      order: 1;
      font-size: 0.85em;
    }
    .working {
      display: grid;
      gap: 0.45em;
      font-size: 1em;
    }
  }
</style>

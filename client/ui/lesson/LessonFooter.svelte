<!-- Whom the lesson is waiting for, and the host's buttons. -->
<script lang="ts">
  import { namesOrCount } from '../../../shared/helpers/wording'
  import type { Shown } from '../../../shared/teaching/lessons/beat'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import Asleep from '../room/Asleep.svelte'
  import { route } from '../route.svelte'
  import ByHandSwitches from './ByHandSwitches.svelte'

  const MOST_NAMED = 4
  const NEXT: Partial<Record<Shown['awaits'], string>> = {
    turn: 'Do it for them',
    decisions: 'Decide for the rest',
    end: 'Finish',
  }

  const { shown }: { shown: Shown } = $props()
  const tab = usePageTab()
  const { lessons, byHand } = tab.cohort
  const awaits = $derived(shown.number < shown.recorded ? 'teacher' : shown.awaits)
  const deciding = $derived(tab.live(() => byHand.deciding()).map((id) => tab.nameOf(id)))
  /** The projector has no cards to answer on. */
  const isProjected = $derived(tab.onWall || route.page === 'projector')
  const isByHand = $derived(tab.course.lessonOf(shown.lab, shown.lesson).kind === 'by hand')
</script>

<footer class="row" class:pinned={tab.isHost} data-turn={shown.turn?.number}>
  <p
    class={['grow', ['turn', 'decisions', 'phones'].includes(awaits) && 'callout accent']}
    role="status"
  >
    {#if tab.world.alone && (awaits === 'turn' || awaits === 'decisions')}
      {#if !isProjected}
        You play every node. Answer above.
      {:else if awaits === 'turn' && shown.turn}
        It is <strong>{tab.nameOf(shown.turn.tab)}</strong>’s turn: “{shown.turn.button}”.
      {:else}
        The nodes must decide. To do so yourself, go to <a href="#{shown.lab}">the lab’s page</a>.
      {/if}
    {:else if awaits === 'turn' && shown.turn}
      <strong>{tab.nameOf(shown.turn.tab)}</strong>, press “{shown.turn.button}” on your screen.
    {:else if awaits === 'decisions'}
      <strong>Decide on your screens.</strong>
      {#if deciding.length > 0}
        Waiting for {namesOrCount(deciding, MOST_NAMED, 'students')}.
      {/if}
    {:else if awaits === 'phones'}
      <strong>Wake your phones.</strong> The lesson needs them.
    {:else if awaits === 'tabs'}
      <span class="muted">The tabs are at work…</span>
    {/if}
  </p>
  {#if tab.isHost}
    <div class="row controls">
      <Asleep />
      {#if isByHand}<ByHandSwitches />{/if}
      <Button run={lessons.stop}>Stop</Button>
      <Button run={lessons.back}>Back</Button>
      <Button class="primary" run={lessons.next}>{NEXT[awaits] ?? 'Next'}</Button>
    </div>
  {/if}
</footer>

<style>
  footer {
    /* On a phone, the tabs' state is moved down to just before this. */
    order: 2;
    min-height: 2.2em;
    margin-top: auto;
  }
  .callout {
    padding-block: 0.3em;
  }
  .controls {
    font-size: max(14px, 0.6em);
  }
  .controls :global(button) {
    min-height: 2.4em;
  }
  .controls :global(.primary) {
    min-width: 11em;
  }
  /* On a phone, Next would be far below the picture. The projector shrinks a beat to fit. */
  :global(:root:not(.projecting)) .pinned {
    position: sticky;
    bottom: 0;
    padding-block: 0.4rem;
    background: var(--page);
  }
</style>

<!-- The operations that make the history not linearizable, each as a bar from its call to its return. -->
<script lang="ts">
  import { Clash, linearizable } from '../../../shared/labs/raft/history-check'
  import { match } from '../../../shared/protocol/decode'
  import { Card, duration, Peer, useTab } from '../../ui/kit'

  const tab = useTab()
  const check = $derived(tab.live(tab.cohort.room.checks).find(({ id }) => id === linearizable.id))
  const clash = $derived(match(Clash, check?.exhibit))
  const operations = $derived(clash?.operations ?? [])

  /** An operation takes milliseconds and the gaps take seconds, so the moments are evenly spaced. */
  const moments = $derived(
    [...new Set(operations.flatMap(({ startMs, endMs }) => [startMs, endMs ?? startMs]))].sort(
      (a, b) => a - b,
    ),
  )
  const leftOf = (ms: number): number => (100 * moments.indexOf(ms)) / moments.length
  const rightOf = (ms: number | null): number =>
    ms === null ? 100 : leftOf(ms) + 50 / moments.length

  function told({ type, text }: Clash['operations'][number]): string {
    const value = text === null ? 'nothing' : tab.hidden.message(text)
    return type === 'put' ? `put ${value}` : `got ${value}`
  }
</script>

{#if clash}
  <Card title="The operations on “{tab.hidden.message(clash.key)}” that clash" wide>
    <ol class="plain">
      {#each operations as operation, index (index)}
        {@const { startMs, endMs, type } = operation}
        <li>
          <span class="ellipsis"><Peer id={operation.tab} /></span>
          <span class="lane">
            <span
              class="bar ellipsis {type}"
              class:open={endMs === null}
              style:left="{leftOf(startMs)}%"
              style:width="{rightOf(endMs) - leftOf(startMs)}%"
              title={told(operation)}
            >
              {told(operation)}
            </span>
          </span>
        </li>
      {/each}
      <li class="muted">
        <span>time →</span>
        <span class="lane axis">
          {#each operations as { startMs }, index (index)}
            <span class="nowrap" style:left="{leftOf(startMs)}%">{duration(startMs)}</span>
          {/each}
        </span>
      </li>
    </ol>
    <p class="small muted">
      Each operation must take effect at one instant within its bar, and each get must see the last
      put before it. No choice of instants does that here. The axis keeps the order, but is not to
      scale.
    </p>
  </Card>
{/if}

<style>
  li {
    display: grid;
    grid-template-columns: min(8em, 24%) minmax(0, 1fr);
    align-items: center;
    gap: 0.5em;
  }
  .lane {
    position: relative;
    height: 1.9em;
  }
  .lane > span {
    position: absolute;
  }
  .bar {
    top: 0.15em;
    padding: 0.1em 0.2em;
    border: 1px solid;
    border-radius: 5px;
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 600;
    text-align: center;
  }
  .get {
    background: var(--bad-soft);
    color: var(--bad);
  }
  .open {
    border-right-style: dashed;
  }
  .axis {
    border-top: 1px solid var(--line-strong);
    font-size: 0.85em;
  }
  .axis > span {
    padding-left: 0.2em;
    border-left: 1px solid var(--line-strong);
  }
  @media (max-width: 700px) {
    li {
      grid-template-columns: minmax(0, 1fr);
      gap: 0;
      font-size: 0.85em;
    }
    .axis {
      height: 3em;
    }
    .axis > span:nth-child(even) {
      padding-top: 1.4em;
    }
  }
</style>

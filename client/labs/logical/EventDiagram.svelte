<!-- A line per tab and a dot per event, with its Lamport time inside and its vector below. -->
<script lang="ts">
  import { compare } from '../../../shared/labs/logical/logical-clocks'
  import type { LogicalEvent } from '../../../shared/labs/logical/notes'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { ArrowHead, curvePath, Peer, towards, useTab, watchWidth, type Point } from '../../ui/kit'
  import { columnsOf, idOf, MOST_ENTRIES, rowHeightFor } from './layout'

  const DOT = 15

  interface Props {
    rows: PeerId[]
    events: LogicalEvent[]
    a?: LogicalEvent
    b?: LogicalEvent
    onpick?: (event: LogicalEvent) => void
  }
  const { rows, events, a, b, onpick }: Props = $props()
  const tab = useTab()
  const marker = $props.id()
  let scroller: HTMLElement
  let visibleWidth = $state(0)
  const roomy = $derived(rows.length <= MOST_ENTRIES)
  const vectorOf = ({ vector }: LogicalEvent): string => rows.map((id) => vector[id] ?? 0).join(',')
  const rowHeight = $derived(rowHeightFor(rows.length))
  const step = $derived(
    Math.max(56, ...(roomy ? events.map((event) => 6.8 * vectorOf(event).length + 22) : [])),
  )
  const columns = $derived(columnsOf(events))
  const width = $derived((Math.max(0, ...columns.values()) + 1) * step)
  const arrows = $derived(
    events.flatMap((event) => {
      if (!event.from || !columns.has(idOf(event.from))) return []
      return { id: idOf(event), path: arrow(at(event.from), at(event)) }
    }),
  )

  function at(event: { node: PeerId; index: number }): Point {
    const x = ((columns.get(idOf(event)) ?? 0) + 0.5) * step
    return { x, y: (rows.indexOf(event.node) + 0.5) * rowHeight }
  }

  /** One that crosses other lines is bowed, or it would seem to stop at the events on its way. */
  function arrow(from: Point, to: Point): string {
    const [dx, dy] = [to.x - from.x, to.y - from.y]
    const bow = Math.abs(dy) > rowHeight ? (Math.sign(dy) * 3.4 * DOT) / Math.hypot(dx, dy) : 0
    const via = { x: from.x + dx / 2 + dy * bow, y: from.y + dy / 2 - dx * bow }
    return curvePath(from, via, towards(to, via, DOT + 3))
  }

  // Follows the newest events, also when the picture is resized.
  $effect(() => scroller.scrollTo({ left: width + visibleWidth }))
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="scroller"
  role="group"
  aria-label="Events"
  tabindex="0"
  bind:this={scroller}
  {@attach watchWidth((measured) => (visibleWidth = measured))}
>
  <div class="names small" style:grid-auto-rows="{rowHeight}px">
    {#each rows as id (id)}<div><Peer {id} /></div>{/each}
  </div>
  <div class="plot" style:min-width="{width}px" style:height="{rows.length * rowHeight}px">
    <svg class="full-width" aria-hidden="true">
      <ArrowHead id={marker} size={6} />
      {#each rows as id, row (id)}
        {@const y = (row + 0.5) * rowHeight}
        <line x2="100%" y1={y} y2={y} stroke={tab.colourOf(id)} />
      {/each}
      {#each arrows as { id, path } (id)}
        <path class="message" d={path} marker-end="url(#{marker})" />
      {/each}
      {#if roomy}
        {#each events as event (idOf(event))}
          <text class="outlined mono" x={at(event).x} y={at(event).y + 29}>
            [{vectorOf(event)}]
          </text>
        {/each}
      {/if}
    </svg>
    {#each events as event (idOf(event))}
      {@const { x, y } = at(event)}
      <!-- The two lists below pick the same events by keyboard, without hundreds of tab stops. -->
      <button
        tabindex="-1"
        class:concurrent={a && compare(event, a).order === 'concurrent'}
        data-picked={event === a ? 'a' : event === b ? 'b' : undefined}
        aria-label="{tab.nameOf(event.node)}’s event {event.index}"
        style:left="{x}px"
        style:top="{y}px"
        style:--colour={tab.colourOf(event.node)}
        onclick={() => onpick?.(event)}
      >
        {event.lamport}
      </button>
    {/each}
  </div>
</div>

<style>
  .scroller {
    display: flex;
    align-items: flex-start;
    max-height: var(--diagram-height, 30rem);
    overflow: auto;
  }
  .names {
    position: sticky;
    left: 0;
    z-index: 1;
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    align-items: center;
    max-width: 30%;
    padding-right: 0.6rem;
    background: var(--surface);
  }
  .plot {
    position: relative;
    flex: 1;
  }
  svg {
    height: 100%;
  }
  line {
    stroke-width: 2;
    opacity: 0.45;
  }
  .message {
    fill: none;
    stroke: var(--line-strong);
    stroke-width: 1.5;
  }
  text {
    fill: var(--muted);
    font-size: 11px;
    text-anchor: middle;
  }
  .plot button,
  .plot button:hover:enabled {
    position: absolute;
    min-width: 30px;
    min-height: 30px;
    padding: 0 4px;
    transform: translate(-50%, -50%);
    border: 2px solid var(--colour);
    border-radius: 15px;
    background: var(--colour);
    color: white;
    font-size: 0.8rem;
    font-weight: 700;
  }
  .plot button.concurrent:enabled {
    border-style: dashed;
    background: var(--surface);
    color: var(--text);
  }
  [data-picked] {
    outline: 2px solid var(--text);
    outline-offset: 1px;
  }
  [data-picked]::after {
    content: attr(data-picked);
    position: absolute;
    top: -9px;
    left: calc(100% - 3px);
    width: 16px;
    border-radius: 5px;
    background: var(--text);
    color: var(--surface);
    line-height: 16px;
  }
</style>

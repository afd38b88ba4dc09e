<!-- The id space cut at its reserved keys, each tab at its id, and an arrow to its superpeer. -->
<script lang="ts">
  import { hashKey, turnOf } from '../../../shared/helpers/key-ring'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { ArrowHead, curveBetween, onCircle, PeerDisc, useTab } from '../../ui/kit'
  import { assignments } from './assignments'
  import { spread } from './spread'

  const RING = 168
  const DISCS = 132
  const MOST_LABELLED_BITS = 4

  interface Props {
    /** The last message: where its key lies, from 0 to 1, and the way that it went. */
    sent?: { turn: number; route: PeerId[] }
  }
  const { sent }: Props = $props()
  const tab = useTab()
  const marker = $props.id()
  const disc = $derived(Math.min(17, (Math.PI * DISCS) / tab.members.length - 4))
  const { bits } = $derived(tab.live(tab.cohort.superpeers.status))
  const all = $derived(tab.live(() => assignments(tab)))
  const chosen = $derived(new Set(all.map(({ superpeer }) => superpeer)))
  const superpeerOf = $derived(
    new Map(all.flatMap(({ superpeer, serves }) => serves.map((id) => [id, superpeer]))),
  )
  const places = $derived.by(() => {
    const nodes = tab.members.map((id) => ({ id, turn: turnOf(hashKey(id)) }))
    nodes.sort((a, b) => a.turn - b.turn)
    const gap = Math.min(1 / nodes.length, (disc + 14) / (Math.PI * DISCS))
    const drawnAt = spread(
      nodes.map(({ turn }) => turn),
      gap,
    )
    return new Map(
      nodes.map(({ id, turn }, index) => [
        id,
        { turn, ...onCircle(drawnAt[index] ?? turn, DISCS) },
      ]),
    )
  })

  /** Bowed towards the centre, so that it clears the tabs in between. */
  function arc(from: PeerId, to: PeerId, bow: number): string {
    const [a, b] = [places.get(from), places.get(to)]
    if (!a || !b || a === b) return ''
    const via = { x: (a.x + b.x) * bow, y: (a.y + b.y) * bow }
    return curveBetween(a, via, b, disc + 6)
  }
</script>

<svg viewBox="-215 -205 430 410" role="img" aria-label="Superpeers: {tab.namesOf([...chosen])}">
  <ArrowHead id={marker} />
  <circle class="ring" r={RING} />
  {#each { length: 2 ** bits }, index}
    {@const turn = index / 2 ** bits}
    {@const { x, y } = onCircle(turn, RING)}
    {@const label = onCircle(turn, RING + 22)}
    <path class="cut" d="M0 0L{x} {y}" />
    <rect class="reserved" x={x - 4.5} y={y - 4.5} width="9" height="9" />
    {#if bits > 0 && bits <= MOST_LABELLED_BITS}
      <text class="middle mono" x={label.x} y={label.y}>
        {index.toString(2).padStart(bits, '0')}
      </text>
    {/if}
  {/each}
  {#each superpeerOf as [id, superpeer] (id)}
    <path
      class="serves"
      d={arc(id, superpeer, 0.27)}
      stroke={tab.colourOf(superpeer)}
      marker-end="url(#{marker})"
    />
  {/each}
  {#if sent}
    {@const { x, y } = onCircle(sent.turn, RING)}
    {#each sent.route.slice(1) as to, index (index)}
      <path class="route" d={arc(sent.route[index] ?? to, to, 0.12)} marker-end="url(#{marker})" />
    {/each}
    <path class="key" d="M{x} {y - 9}l9 9-9 9-9-9z" />
  {/if}
  {#each places as [id, { x, y, turn }] (id)}
    {@const exact = onCircle(turn, RING)}
    <path class="tether" d="M{x} {y}L{exact.x} {exact.y}" />
    <circle cx={exact.x} cy={exact.y} r="3" fill={tab.colourOf(id)} />
    {#if chosen.has(id)}
      <rect
        class="super"
        x={x - disc - 4}
        y={y - disc - 4}
        width={2 * disc + 8}
        height={2 * disc + 8}
        rx="6"
      />
    {/if}
    <PeerDisc {id} {x} {y} radius={disc} />
  {/each}
</svg>
<p class="small muted">
  The small squares are the reserved keys, and a framed tab is a superpeer. A thin arrow leads from
  a tab to its superpeer.{sent
    ? ' The diamond is your message’s key, and the dashes its route.'
    : ''}
</p>

<style>
  svg {
    width: 100%;
    max-height: var(--picture-height, 28rem);
  }
  text {
    fill: var(--muted);
    font-size: 13px;
  }
  .ring,
  .tether {
    fill: none;
    stroke: var(--line-strong);
  }
  .cut {
    stroke: var(--line);
  }
  .reserved {
    fill: var(--accent);
  }
  .super {
    fill: var(--accent-soft);
    stroke: var(--accent);
    stroke-width: 2;
  }
  .serves,
  .route {
    fill: none;
    stroke-width: 1.5;
  }
  .route {
    stroke: var(--warn);
    stroke-width: 2.5;
    stroke-dasharray: 7 4;
  }
  .key {
    fill: var(--warn);
    stroke: var(--surface);
  }
</style>

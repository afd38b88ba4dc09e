<!-- A message's numbered hops, to be drawn `over` a PeerRing. -->
<script lang="ts">
  import type { PeerId } from '../../../shared/protocol/basics'
  import { between, curvePath, towards, type Point } from './curves'
  import type { Ring } from './ring'

  interface Props {
    ring: Ring
    /** The tabs on the ring. A hop to or from any other is left out. */
    ids: readonly PeerId[]
    hops: readonly { from: PeerId; to: PeerId; broken?: boolean }[]
  }
  const { ring, ids, hops }: Props = $props()

  /** Bent towards the centre, so that a hop between neighbours is still long enough to see. */
  function curve(from: PeerId, to: PeerId): { path: string; middle: Point } {
    const [a, b] = [ring.at(from), ring.at(to)]
    const bend = {
      x: (a.x + b.x) * 0.2 + (b.y - a.y) * 0.1,
      y: (a.y + b.y) * 0.2 - (b.x - a.x) * 0.1,
    }
    const [start, end] = [towards(a, bend, ring.disc + 5), towards(b, bend, ring.disc + 5)]
    return {
      path: curvePath(start, bend, end),
      middle: between(between(start, end, 0.5), bend, 0.5),
    }
  }
</script>

{#each hops as { from, to, broken }, index (index)}
  {#if ids.includes(from) && ids.includes(to)}
    {@const { path, middle } = curve(from, to)}
    <g class="hop" class:broken style:animation-delay="{index * 250}ms">
      <path class="arrow" d={path} />
      <circle cx={middle.x} cy={middle.y} r="9" />
      <text class="middle" x={middle.x} y={middle.y}>{broken ? '✗' : index + 1}</text>
    </g>
  {/if}
{/each}

<style>
  .hop {
    --hop: var(--accent);
    animation: appear 250ms both;
  }
  .broken {
    --hop: var(--bad);
  }
  .arrow {
    stroke: var(--hop);
    stroke-width: 2.5;
  }
  circle {
    fill: var(--hop);
    stroke: var(--surface);
    stroke-width: 2;
  }
  text {
    fill: var(--on-accent);
    font-size: 11px;
    font-weight: 700;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
</style>

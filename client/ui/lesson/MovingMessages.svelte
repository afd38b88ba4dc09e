<!-- A dot goes once along each lit arrow, in the order of sending, to show where to look. -->
<script lang="ts">
  import type { Figure, Shown } from '../practice/pictures/figure'

  /** The last dot sets off within this many seconds. */
  const SPREAD = 2

  const { figure, shown }: { figure: Figure; shown: Shown } = $props()
  // Arrows that look alike share one path, in which each begins with an M.
  const routes = $derived(
    figure
      .draw(shown)
      .flatMap((shape) => ('d' in shape && shape.isRoute ? shape.d.split(/(?=M)/) : [])),
  )
</script>

<!-- A new svg element has a new clock, which the animations count from. -->
{#key routes.join()}
  <svg class="moving" viewBox="0 0 {figure.width} {figure.height}" aria-hidden="true">
    {#each routes as path, index (index)}
      {@const begin = `${index * Math.min(0.4, SPREAD / routes.length)}s`}
      <circle r="6" style:animation-delay={begin}>
        <animateMotion {path} {begin} dur="1.2s" />
      </circle>
    {/each}
  </svg>
{/key}

<style>
  svg {
    position: absolute;
    inset: 0;
    fill: var(--accent);
    pointer-events: none;
  }
  /* Firefox takes an SVG <set> of opacity for an inline style, which the page's policy forbids. */
  circle {
    opacity: 0;
    animation: travelling 1.2s;
  }
  @keyframes travelling {
    from,
    to {
      opacity: 1;
    }
  }
  @media (prefers-reduced-motion: reduce) {
    svg {
      display: none;
    }
  }
</style>

<!-- Something in an SVG picture that the pointer can drag and the arrow keys can move. -->
<script lang="ts">
  import type { Snippet } from 'svelte'

  const KEYS: Record<string, [number, number]> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  }
  const STEP = 8

  interface Props {
    label: string
    x: number
    y: number
    onmove: (x: number, y: number) => void
    children: Snippet
  }
  const { label, x, y, onmove, children }: Props = $props()

  function drag(event: PointerEvent & { currentTarget: SVGGElement }): void {
    const { currentTarget: handle, pointerId, clientX, clientY } = event
    if (!handle.hasPointerCapture(pointerId)) return
    const toPicture = handle.ownerSVGElement?.getScreenCTM()?.inverse()
    const point = new DOMPoint(clientX, clientY).matrixTransform(toPicture)
    onmove(point.x, point.y)
  }

  function press(event: KeyboardEvent): void {
    const [dx, dy] = KEYS[event.key] ?? []
    if (dx === undefined || dy === undefined) return
    event.preventDefault()
    onmove(x + STEP * dx, y + STEP * dy)
  }
</script>

<g
  role="button"
  tabindex="0"
  aria-label="{label}: drag, or use the arrow keys"
  onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
  onpointermove={drag}
  onkeydown={press}
>
  <circle cx={x} cy={y} r="22" />
  {@render children()}
</g>

<style>
  g {
    cursor: grab;
  }
  circle {
    fill: transparent;
  }
  g:hover circle {
    fill: var(--accent-soft);
  }
</style>

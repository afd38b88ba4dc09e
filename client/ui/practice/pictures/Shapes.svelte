<svelte:options namespace="svg" />

<!-- Shapes as SVG. The attributes have colours for paper, and the styles those of the theme. -->
<script lang="ts" module>
  import { TEXT_SIZE, type Shape, type Tone } from './shapes'

  const ON_PAPER = {
    ink: '#000',
    faint: '#666',
    pale: '#bbb',
    accent: '#3432a8',
    bad: '#b5232b',
    cut: '#875000',
    shade: '#fdf0d5',
    lit: '#e6e6fa',
    paper: '#fff',
  }
  const THEMED = {
    ink: 'text',
    faint: 'muted',
    pale: 'line-medium',
    accent: 'accent',
    bad: 'bad',
    cut: 'warn',
    shade: 'warn-soft',
    lit: 'accent-soft',
    paper: 'surface',
  }
  const plain = (tone?: Tone): string => (tone ? ON_PAPER[tone] : 'none')
  const themed = (tone?: Tone): string | undefined => tone && `var(--${THEMED[tone]})`
</script>

<script lang="ts">
  const { shapes }: { shapes: Shape[] } = $props()
  const paths = $derived(shapes.filter((shape) => 'd' in shape).filter(({ d }) => d))
  const texts = $derived(shapes.filter((shape) => 'text' in shape).filter(({ text }) => text))
</script>

<g stroke-linecap="round" stroke-linejoin="round">
  {#each paths as { d, fill, stroke, width, dash }, index (index)}
    <path
      {d}
      fill={plain(fill)}
      stroke={plain(stroke)}
      stroke-width={width}
      stroke-dasharray={dash}
      style:fill={themed(fill)}
      style:stroke={themed(stroke)}
    />
  {/each}
</g>
<g text-anchor="middle" stroke-linejoin="round">
  {#each texts as { text, x, y, tone = 'ink', size = TEXT_SIZE, bold, degrees }, index (index)}
    <text
      class="outlined"
      {x}
      y={y + size * 0.35}
      font-size={size}
      font-weight={bold ? 'bold' : undefined}
      transform={degrees ? `rotate(${degrees} ${x} ${y})` : undefined}
      fill={plain(tone)}
      style:fill={themed(tone)}
    >
      {text}
    </text>
  {/each}
</g>

<!-- The ways of showing a problem to others: the wall, paper, a link and a picture file. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Level } from '../../../shared/teaching/problems/kind'
  import { fragmentFor, PRACTICE } from '../../../shared/teaching/problems/link'
  import type { Worked } from '../../../shared/teaching/problems/solve'
  import { isLoopback } from '../../transport/ice'
  import CopyField from '../kit/CopyField.svelte'
  import { download } from '../kit/download'
  import { fileName } from './names'
  import type { Figure } from './pictures/figure'
  import { svgFile } from './pictures/svg-file'
  import PrintView from './PrintView.svelte'
  import { shownAt } from './stepping'
  import Wall from './Wall.svelte'

  interface Props {
    worked: Worked
    figures: Figure[]
    /** An address of this page that others can reach. */
    home: string
    level?: Level
    /** How many steps of the solution the saved picture shows. */
    count?: number
    /** More buttons, in the same row. */
    children?: Snippet
  }
  const { worked, figures, home, level = 2, count = 0, children }: Props = $props()
  let open = $state<'wall' | 'print' | 'link'>()
  const close = (): void => void (open = undefined)
  const link = $derived(new URL(`?${PRACTICE}#${fragmentFor(worked.source)}`, home))

  function savePicture(): void {
    const svg = svgFile(worked.title, figures, shownAt(worked, count))
    download(`${fileName(worked.title)}.svg`, svg, 'image/svg+xml')
  }
</script>

<div class="row">
  <button onclick={() => (open = 'wall')}>On the wall</button>
  <button
    aria-expanded={open === 'link'}
    onclick={() => (open = open === 'link' ? undefined : 'link')}
  >
    Share
  </button>
  <button onclick={() => (open = 'print')}>Print…</button>
  <button disabled={figures.length === 0} onclick={savePicture}>Save picture</button>
  {@render children?.()}
</div>
{#if open === 'link'}
  <div class="row">
    <CopyField value={link.href} label="Link to this problem" action="Copy link" />
  </div>
  {#if link.protocol === 'file:'}
    <p class="callout warn">This link works only on this computer, where the file is.</p>
  {:else if isLoopback(link.hostname)}
    <p class="callout warn">
      This link works only on this computer. For one that students can open, share the problem from
      inside a room, or open Cohort at the address that the server printed.
    </p>
  {:else}
    <p class="small muted">The link holds the whole problem, and none of your answers.</p>
  {/if}
{:else if open === 'wall'}
  <Wall {worked} onclose={close} />
{:else if open === 'print'}
  <PrintView {worked} {level} onclose={close} />
{/if}

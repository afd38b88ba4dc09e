<!-- The elements of a teacher's text. `TextView` gives them their looks. -->
<script lang="ts">
  import type { Text } from '../../../shared/teaching/lectures/text'
  import Pieces from './Pieces.svelte'

  const { text, pictures }: { text: Text; pictures: Record<string, string> } = $props()
  const BLOCKS = /^(p|h\d|li|t[hd])$/
</script>

{#each text as piece, index (index)}
  {#if typeof piece === 'string'}{piece}
  {:else if piece.tag === 'picture'}
    {@const src = piece.id && pictures[piece.id]}
    {#if src}
      <img {src} alt={piece.alt} style:width={piece.widthPx && `${piece.widthPx / 29}em`} />
    {:else}
      <span class="empty">
        {piece.id ? 'A picture is on its way' : 'Missing picture'}{piece.alt && `: ${piece.alt}`}
      </span>
    {/if}
  {:else if piece.tag === 'a'}
    <a href={piece.href} target="_blank" rel="noopener noreferrer">
      <Pieces text={piece.children} {pictures} />
    </a>
  {:else if piece.tag === 'ol'}
    <ol start={piece.start}><Pieces text={piece.children} {pictures} /></ol>
  {:else if piece.tag === 'table'}
    <table><tbody><Pieces text={piece.children} {pictures} /></tbody></table>
  {:else if piece.tag === 'br' || piece.tag === 'hr'}
    <svelte:element this={piece.tag} />
  {:else}
    <svelte:element this={piece.tag} dir={BLOCKS.test(piece.tag) ? 'auto' : undefined}>
      <Pieces text={piece.children} {pictures} />
    </svelte:element>
  {/if}
{/each}

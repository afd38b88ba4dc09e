<!-- A teacher's text, in the size of the type around it. -->
<script lang="ts">
  import type { Text } from '../../../shared/teaching/lectures/text'
  import Pieces from './Pieces.svelte'

  /** `pictures` are data URLs, by id. */
  const { text, pictures }: { text: Text; pictures: Record<string, string> } = $props()
</script>

{#if text.length > 0}<div class="text break"><Pieces {text} {pictures} /></div>{/if}

<style>
  .text {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6em;
    :global {
      :is(h1, h2, h3, h4, h5, h6) {
        margin: 0;
        font-size: 1.1em;
        line-height: 1.2;
      }
      h1 {
        font-size: 1.8em;
      }
      h2 {
        font-size: 1.45em;
      }
      :is(ul, ol, pre, blockquote) {
        margin: 0;
      }
      :is(ul, ol) {
        padding-inline-start: 1.5em;
      }
      li {
        margin-block: 0.25em;
      }
      pre {
        padding: 0.6em;
        border-radius: 8px;
        background: var(--sunken);
        white-space: pre-wrap;
      }
      blockquote {
        padding-inline-start: 0.8em;
        border-inline-start: 0.2em solid var(--line-medium);
      }
      th {
        border-bottom: 2px solid var(--line-strong);
        font-weight: 700;
      }
      hr {
        width: 100%;
      }
      img {
        max-width: 100%;
        max-height: var(--picture-most, 22em);
        /* A drawing with no ground of its own is usually black. */
        background: white;
        object-fit: contain;
        vertical-align: middle;
      }
      .empty {
        display: inline-block;
      }
    }
  }
</style>

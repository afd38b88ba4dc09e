<script lang="ts">
  import Card from '../kit/Card.svelte'
  import Scroll from '../kit/Scroll.svelte'
  import { SOURCE_FILES } from './source-files'

  const { files }: { files: string[] } = $props()
  let chosen = $derived(files[0] ?? '')
  const lines = $derived((SOURCE_FILES[`./${chosen}`] ?? '').trimEnd().split('\n'))
</script>

<Card title="The code that this tab runs">
  {#snippet actions()}
    <select class="mono" aria-label="Source file" bind:value={chosen}>
      {#each files as file (file)}<option>{file}</option>{/each}
    </select>
  {/snippet}
  <Scroll label="shared/algorithms/{chosen}" height="30rem">
    <pre>{#each lines as line, index (index)}<code class:comment={/^\s*(\/\/|\/?\*)/.test(line)}
          >{line}</code
        >{/each}</pre>
  </Scroll>
</Card>

<style>
  pre {
    margin: 0;
    counter-reset: line;
  }
  code {
    display: block;
    font-size: 1em;
    counter-increment: line;
  }
  code::before {
    display: inline-block;
    width: 3ch;
    margin-right: 2ch;
    color: var(--muted);
    text-align: right;
    content: counter(line);
  }
  .comment {
    color: var(--good);
  }
</style>

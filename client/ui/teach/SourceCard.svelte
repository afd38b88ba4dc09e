<script lang="ts">
  import Card from '../kit/Card.svelte'
  import Scroll from '../kit/Scroll.svelte'
  import { listings } from './listings'

  const { files }: { files: string[] } = $props()
  let chosen = $derived(files[0] ?? '')
  let texts = $state.raw<Record<string, string> | undefined>({})
  void listings.then((loaded) => (texts = loaded))

  const folderOf = (file: string): string => file.slice(0, file.indexOf('/'))
  const helpers = $derived(
    Object.keys(texts ?? {})
      .map((path) => path.slice('./'.length))
      .filter((file) => !files.includes(file) && files.map(folderOf).includes(folderOf(file))),
  )
  const lines = $derived((texts?.[`./${chosen}`] ?? '').trimEnd().split('\n'))
</script>

<Card title="The code that this tab runs">
  {#snippet actions()}
    <select class="mono" aria-label="Source file" bind:value={chosen}>
      {#each files as file (file)}<option>{file}</option>{/each}
      <optgroup label="In the same folder">
        {#each helpers as file (file)}<option>{file}</option>{/each}
      </optgroup>
    </select>
  {/snippet}
  {#if !texts}<p role="alert">
      The source could not be fetched. Reload while the server runs.
    </p>{/if}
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

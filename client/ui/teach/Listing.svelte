<!-- Code with line numbers. It is plain until the highlighter has been fetched. -->
<script lang="ts">
  import { listings } from './listings'

  /** `lit` counts lines from 0. */
  const {
    code,
    wrap = false,
    lit = [],
  }: { code: string; wrap?: boolean; lit?: number[] } = $props()
  let loaded = $state.raw<Awaited<ReturnType<typeof listings>>>()
  void listings().then((module) => (loaded = module))
  const lines = $derived(
    loaded?.highlight(code.trimEnd()) ?? code.split('\n').map((text) => [{ text, style: '' }]),
  )
</script>

<pre class:wrap>{#each lines as line, index (index)}<code class:lit={lit.includes(index)}
      >{#each line as { text, style }, at (at)}<span class={style}>{text}</span>{/each}</code
    >{/each}</pre>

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
  .lit {
    background: var(--accent-soft);
    box-shadow: inset 0.25em 0 var(--accent);
  }
  .wrap {
    font-size: inherit;
    white-space: pre-wrap;
  }
  .wrap code {
    padding-left: 7ch;
    text-indent: -7ch;
    overflow-wrap: anywhere;
  }
  code::before {
    display: inline-block;
    width: 3ch;
    margin-right: 2ch;
    color: var(--muted);
    text-align: right;
    text-indent: 0;
    content: counter(line);
  }
  .tok-comment {
    color: var(--good);
  }
  .tok-keyword {
    color: var(--accent);
  }
  :is(.tok-string, .tok-string2, .tok-number, .tok-bool) {
    color: var(--warn);
  }
  .tok-typeName {
    color: var(--muted);
  }
  .tok-definition {
    font-weight: 600;
  }
</style>

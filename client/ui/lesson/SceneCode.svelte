<!-- The textbook file that a beat ran, with those lines lit and in view. -->
<script lang="ts">
  import { quotedLines, type Code } from '../../../shared/teaching/lessons/code'
  import Listing from '../teach/Listing.svelte'
  import { listings } from '../teach/listings'

  const { code }: { code: Code } = $props()
  let loaded = $state.raw<Awaited<ReturnType<typeof listings>>>()
  void listings().then((module) => (loaded = module))
  const source = $derived(loaded?.SOURCE_FILES[`./${code.file}`] ?? '')
  const lit = $derived(quotedLines(source, code.quotes))
  const litKey = $derived(`${code.file} ${lit.join()}`)

  function showLit(frame: HTMLElement): void {
    const lines = [...frame.querySelectorAll<HTMLElement>('.lit')]
    const [top = 0, bottom = 0] = [lines[0]?.offsetTop, lines.at(-1)?.offsetTop]
    frame.scrollTop = Math.min(top - 30, (top + bottom - frame.clientHeight) / 2)
  }
</script>

<div class="code">
  <p class="mono muted">shared/{code.file}</p>
  {#if loaded === null}
    <p role="alert">The source could not be fetched. Reload while the server runs.</p>
  {/if}
  {#key litKey}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="lines" role="group" aria-label="The lines that ran" tabindex="0" {@attach showLit}>
      <Listing code={source} {lit} wrap />
    </div>
  {/key}
</div>

<style>
  .code {
    position: absolute;
    inset: 0;
    display: flex;
    flex-direction: column;
    font-size: max(0.75rem, 0.8em);
  }
  .lines {
    position: relative;
    overflow: auto;
  }
  @media (max-width: 56rem) {
    .code {
      position: static;
      max-height: 55vh;
    }
  }
</style>

<script lang="ts">
  import { SyntaxMistake } from '../../../shared/formats/input-error'
  import { dnKey, parseDn } from '../../../shared/formats/ldap/dn'
  import type { Scope } from '../../../shared/formats/ldap/tree'
  import { grouped } from '../../../shared/helpers/wording'
  import type { DirectoryCommands } from '../../../shared/labs/directory/commands'
  import { causeOf } from '../../../shared/protocol/decode'
  import { Field, Form, plural, Scroll, useTab } from '../../ui/kit'

  const LISTED = 100
  const CONTEXT_CHARS = 14

  const { select, onfound }: { select: (key: string) => void; onfound: (keys: string[]) => void } =
    $props()
  const tab = useTab()
  let base = $state('')
  let scope = $state<Scope>('sub')
  let filter = $state('(objectClass=person)')
  let result = $state.raw<ReturnType<DirectoryCommands['explain']>>()
  let problem = $state.raw<unknown>()
  /** Null if the route could not be found. */
  let hops = $state<number | null>()
  const keyOf = (dn: string): string => dnKey(parseDn(dn))

  async function search(): Promise<void> {
    result = problem = hops = undefined
    try {
      result = tab.cohort.directory.explain({ base, scope, filter })
    } catch (error) {
      problem = error
    }
    const searched = result
    onfound(searched?.entries.map(({ dn }) => keyOf(dn)) ?? [])
    if (!searched) return
    const route = await tab.cohort.directory
      .routeByName(searched.entries[0]?.dn ?? base)
      .catch(() => null)
    if (result === searched) hops = route && route.length - 1
  }
</script>

<Form layout="stack" run={search}>
  <div class="row end">
    <Field label="Filter" grow bind:value={filter} />
    <button class="primary">Search</button>
  </div>
  <details class="small">
    <summary>Base and scope</summary>
    <div class="row end">
      <Field label="Base" grow bind:value={base} placeholder="the root" />
      <label class="field">
        Scope
        <select bind:value={scope}>
          <option value="sub">subtree</option>
          <option value="one">one level</option>
          <option value="base">base only</option>
        </select>
      </label>
    </div>
  </details>
</Form>

<div class="stack" role="status">
  {#if problem}
    <div class="callout bad small">
      {causeOf(problem)}
      {#if problem instanceof SyntaxMistake}
        {@const { text, index } = problem}
        {@const before = text.slice(Math.max(0, index - CONTEXT_CHARS), index)}
        <pre
          aria-hidden="true">{`${before}${text.slice(index, index + CONTEXT_CHARS)}\n${'^'.padStart(before.length + 1)}`}</pre>
      {/if}
    </div>
  {:else if result}
    <p class="small muted break">In RFC 4515 form: <code>{result.filter}</code></p>
    <div class="costs">
      <p class="callout small">
        <strong>{grouped(result.inspected)}</strong>
        inspected by this search, to find {grouped(result.entries.length)}
      </p>
      <p class="callout small">
        <strong>
          {hops === undefined ? '…' : hops === null ? 'no answer' : plural(hops, 'hop')}
        </strong>
        for Pastry to reach {result.entries.length > 0 ? 'the first match' : 'the base'} by the key of
        its name
      </p>
    </div>
  {:else}
    <p class="small muted">
      Try <code>(cn=A*)</code>, <code>(cn~=Benn)</code> or
      <code>&(cn = *) (!(hobby = chess))</code>.
    </p>
  {/if}
</div>
{#if result?.entries.length}
  <Scroll label="Matches" height="9rem">
    {#each result.entries.slice(0, LISTED) as { dn } (dn)}
      <button class="quiet small mono item full-width break" onclick={() => select(keyOf(dn))}>
        {dn}
      </button>
    {/each}
    {#if result.entries.length > LISTED}<p class="small muted">
        The first {LISTED} are listed.
      </p>{/if}
  </Scroll>
{/if}

<style>
  .costs {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.5rem;
  }
  .costs strong {
    display: block;
    font-size: 1.4rem;
    line-height: 1.2;
  }
  pre {
    margin: 0.4rem 0 0;
    font-size: 1em;
  }
</style>

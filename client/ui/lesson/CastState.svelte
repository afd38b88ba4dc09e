<script lang="ts">
  import type { Scene } from '../../../shared/teaching/lessons/beat'
  import { Peer, useTab } from '../kit'

  const { cast }: { cast: Scene['cast'] } = $props()
  const tab = useTab()
</script>

{#each cast.filter(({ state }) => state.length > 0) as { id, role, state } (id)}
  <div class="tab" style:border-color={tab.colourOf(id)} role="group" aria-label={role}>
    <p><Peer {id} /> <span class="muted">{role}</span></p>
    <dl class="row">
      {#each state as { name, value, changed } (name)}
        <div>
          <dt class="muted">{name}</dt>
          <dd class:changed>{tab.hidden.sentence(value)}</dd>
        </div>
      {/each}
    </dl>
  </div>
{/each}

<style>
  .tab {
    padding: 0.25em 0.6em 0.35em;
    border-left: 0.25em solid;
    border-radius: 4px 8px 8px 4px;
    background: var(--sunken);
    line-height: 1.2;
  }
  dl {
    align-items: start;
    gap: 0.1em 1.1em;
    margin: 0.1em 0 0;
  }
  p .muted,
  dt {
    font-size: max(0.8rem, 0.8em);
  }
  dd {
    margin: 0;
    font-weight: 650;
    font-variant-numeric: tabular-nums;
    white-space: pre-line;
  }
  .changed {
    border-radius: 4px;
    background: var(--warn-soft);
    box-shadow: 0 0 0 0.12em var(--warn-soft);
    color: var(--warn);
  }
</style>

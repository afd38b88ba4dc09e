<!-- A button for each kind of step. Most of them open a list to choose from. -->
<script lang="ts">
  import { groupBy } from '../../../shared/helpers/collections'
  import { CHOICES, QUESTION, SLIDE, type Template } from './templates'

  const { onadd }: { onadd: (step: string) => void } = $props()
  let open = $state<string>()

  function add(step: string): void {
    open = undefined
    onadd(step)
  }
  const groupsOf = (kind: string): Map<string, Template[]> =>
    groupBy(CHOICES[kind] ?? [], ({ group = '' }) => group)
</script>

<div class="row" role="group" aria-label="Add a step">
  <span class="small muted">Add</span>
  <button class="small" onclick={() => add(SLIDE)}>Slide</button>
  <button class="small" onclick={() => add(QUESTION)}>Question</button>
  {#each Object.keys(CHOICES) as kind (kind)}
    <button
      class="small"
      aria-expanded={open === kind}
      onclick={() => (open = open === kind ? undefined : kind)}
    >
      {kind}
    </button>
  {/each}
</div>
{#if open}
  <div
    class="callout stack choices small"
    role="group"
    aria-label="Choose the {open.toLowerCase()}"
  >
    {#each groupsOf(open) as [group, templates] (group)}
      <div class="row">
        {#if group}<strong>{group}</strong>{/if}
        {#each templates as template (template)}
          <button class="small item" onclick={() => add(template.text())}>{template.title}</button>
        {/each}
      </div>
    {/each}
  </div>
{/if}

<style>
  .choices {
    max-height: 16rem;
    overflow-y: auto;
  }
</style>

<!-- Every group at a glance. Without `details`, as on the wall, it lists the names. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { GroupOverview } from '../../../shared/teaching/groups/overview'
  import { groupBy } from '../../../shared/helpers/collections'
  import { usePageTab } from '../page-tab.svelte'
  import { SUBJECTS } from '../subjects'

  const { details }: { details?: Snippet<[GroupOverview]> } = $props()
  const tab = usePageTab()
  const groups = $derived(tab.live(tab.cohort.host.overview))

  /** The labs that are open, the most used first. */
  const labsOf = ({ students }: GroupOverview): string =>
    [...groupBy(students, ({ lab }) => lab)]
      .sort(([, a], [, b]) => b.length - a.length)
      .flatMap(([lab]) => SUBJECTS.find(({ id }) => id === lab)?.title ?? [])
      .join(', ')
</script>

<div class="tiles">
  {#each groups as overview (overview.group)}
    {@const { group, students, names, failingChecks, lesson } = overview}
    {@const hands = students.filter(({ hand }) => hand).map(({ name }) => name)}
    {@const labs = labsOf(overview)}
    <div class="callout stack" role="group" aria-label="Group {group}">
      <p>
        <strong>Group {group}</strong>
        {#if labs}<span class="small muted">is in {labs}</span>{/if}
      </p>
      {#if hands.length > 0}<p class="callout warn small">Hand raised: {hands.join(', ')}</p>{/if}
      {#if lesson?.awaitsPhones}
        <p class="callout warn small">Its lesson waits for a phone to wake.</p>
      {/if}
      {#each failingChecks as id (id)}
        <p class="callout bad small">
          ✗ {tab.course.checks.find((check) => check.id === id)?.title ?? id}
        </p>
      {/each}
      {#if details}{@render details(overview)}{:else}<p class="small break">
          {names.join(', ')}
        </p>{/if}
    </div>
  {:else}
    <p class="empty">Students are placed in groups as they join.</p>
  {/each}
</div>

<style>
  .tiles {
    --tile: 15rem;
    gap: 0.5rem;
  }
  .stack {
    gap: 0.35rem;
  }
  .stack .callout {
    padding: 0.2rem 0.5rem;
  }
</style>

<!-- By hand: each kind of wrong decision, what the student had before them, and what came of it. -->
<script lang="ts">
  import { MistakesNamed } from '../../../shared/teaching/lessons/by-hand'
  import type { Finding } from '../../../shared/teaching/lessons/findings'
  import { useTab } from '../kit'

  /** With more, there is room only for what came of each. */
  const MOST_IN_FULL = 3
  const MOST_NAMED = 6
  const LOOK = {
    stuck: { tone: 'bad', lead: 'What came of it' },
    wrong: { tone: 'bad', lead: 'What came of it' },
    none: { tone: 'warn', lead: 'Why it did no harm this time' },
    corrected: { tone: '', lead: 'Why it did no harm' },
  }

  const { findings }: { findings: Finding[] } = $props()
  const tab = useTab()
  const named = $derived(tab.option(MistakesNamed))
</script>

<ul class="plain" aria-label="Mistakes">
  {#each findings as { mistake, by, harm, facts, why, cameOfIt } (`${harm} ${mistake}`)}
    <li class="callout stack {LOOK[harm].tone}" data-harm={harm}>
      <h2>{mistake}{by.length > 1 ? `, ${by.length} times` : ''}</h2>
      {#if named}<p class="break">By {tab.namesOf([...new Set(by)], MOST_NAMED)}</p>{/if}
      {#if findings.length <= MOST_IN_FULL}
        <table>
          <tbody>
            {#each facts as [name, ...values], row (row)}
              <tr>
                <th scope="row">{name}</th>
                {#each values as value, column (column)}<td>{value}</td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
        <p class="why">{why}</p>
      {/if}
      <p><strong>{LOOK[harm].lead}{by.length > 1 ? ', for example' : ''}:</strong> {cameOfIt}</p>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 18em), 1fr));
    align-content: center;
    gap: 0.5em;
  }
  li {
    gap: 0.35em;
    line-height: 1.25;
  }
  li:only-child {
    max-width: 34em;
    margin: auto;
    font-size: 1.1em;
  }
  h2 {
    font-size: 1.15em;
    line-height: 1.2;
  }
  table,
  .why {
    font-size: 0.9em;
  }
  th,
  td {
    padding: 0.05em 1em 0.05em 0;
    border: 0;
    color: inherit;
    font-size: inherit;
  }
  th {
    font-weight: 400;
  }
  td {
    font-weight: 650;
  }
</style>

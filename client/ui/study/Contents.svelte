<!-- Every lesson, lab, kind of problem and exercise by topic, with what she has done. -->
<script lang="ts">
  import { isDone } from '../../kept/study'
  import Card from '../kit/Card.svelte'
  import { itemsIn, TOPICS, type Section } from './contents'

  function progressIn(sections: Section[]): string {
    const items = itemsIn(sections)
    return `${items.filter(({ name }) => isDone(name)).length} of ${items.length}`
  }
  const headings: HTMLElement[] = $state([])
</script>

<nav class="row" aria-label="Topics">
  {#each TOPICS as { topic, sections }, index (topic)}
    <button class="small" onclick={() => headings[index]?.focus()}>
      {topic} <span class="muted small">{progressIn(sections)}</span>
    </button>
  {/each}
</nav>
{#each TOPICS as { topic, sections }, index (topic)}
  <h2
    tabindex="-1"
    bind:this={headings[index]}
    onfocus={({ currentTarget }) => currentTarget.scrollIntoView()}
  >
    {topic} <span class="badge">{progressIn(sections)} done</span>
  </h2>
  <div class="columns">
    {#each sections as { title, summary, items } (title)}
      <Card {title}>
        <p class="small muted">{summary}</p>
        <ul class="plain">
          {#each items as { name, title, kind } (name)}
            <li class="ruled">
              <a class="contents-line" href="#{name}">
                <span>{title}</span>
                {#if isDone(name)}<span class="badge good">✓ done</span>{/if}
                <span class="badge">{kind}</span>
              </a>
            </li>
          {/each}
        </ul>
      </Card>
    {/each}
  </div>
{/each}

<style>
  h2 {
    padding-top: 0.75rem;
    font-size: 1.25rem;
    outline: none;
  }
</style>

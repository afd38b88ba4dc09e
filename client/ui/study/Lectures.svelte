<!-- The lectures in Study's contents, with how far she has got in each. -->
<script lang="ts">
  import { readingOf } from '../../kept/study'
  import Card from '../kit/Card.svelte'
  import { plural } from '../kit/format'
  import { topicsOf } from './contents'
  import type { Listed } from './library'

  const { lectures }: { lectures: Listed[] } = $props()
</script>

<Card title="Lectures">
  <ul class="plain">
    {#each lectures as { id, lecture, keys } (id)}
      {@const { steps = {}, latest = '' } = readingOf(id) ?? {}}
      {@const seen = keys.filter((key) => key in steps).length}
      {@const isDone = seen === keys.length}
      <li class="ruled">
        <a class="contents-line" href="#lecture/{id}/{isDone ? 1 : keys.indexOf(latest) + 1 || 1}">
          <span class="break">
            <bdi>{lecture.title}</bdi><br />
            <span class="small muted">{topicsOf(lecture).join(' · ')}</span>
          </span>
          {#if isDone}<span class="badge good">✓ done</span>
          {:else if seen > 0}<span class="badge accent">
              {seen} of {plural(keys.length, 'step')}
            </span>
          {:else}<span class="badge">{plural(keys.length, 'step')}</span>{/if}
        </a>
      </li>
    {/each}
  </ul>
</Card>

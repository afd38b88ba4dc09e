<script lang="ts">
  import { LECTURE_PAGE } from '../../../shared/teaching/lectures/giving/shown'
  import { stepOn } from '../lecture/places'
  import { usePageTab } from '../page-tab.svelte'
  import { SUBJECTS } from '../subjects'
  import { route } from '../route.svelte'

  const tab = usePageTab()
</script>

<select
  aria-label="Lab on the projector"
  bind:value={() => route.lab ?? 'room', (id) => (route.lab = id)}
>
  <option value="room">The room</option>
  {#if stepOn(tab)}<option value={LECTURE_PAGE}>The lecture</option>{/if}
  {#each SUBJECTS as { id, title } (id)}<option value={id}>{title}</option>{/each}
</select>

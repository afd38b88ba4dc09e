<!-- In class: saves the steps shown so far, with all of Study, as one file. -->
<script lang="ts">
  import type { Lecture } from '../../../shared/teaching/lectures/lecture'
  import { useTab } from '../kit'
  import SaveFile from './SaveFile.svelte'

  const tab = useTab()
  const { soFar, missing } = tab.cohort.lecture
  const isComing = $derived(tab.live(() => missing() > 0))

  function lectures(): Lecture[] {
    const lecture = soFar()
    if (!lecture?.steps.length) throw new Error('No step has come to this tab yet.')
    return [lecture]
  }
</script>

<p class="row small muted">
  <SaveFile label="Take it home" {lectures} />
  <span class="grow">
    One file with the lecture so far, to study from with no network.
    {#if isComing}Some earlier steps or pictures have not come yet, and would be left out.{/if}
  </span>
</p>

<script lang="ts">
  import { MistakesGoThrough, MistakesNamed } from '../../../shared/teaching/lessons/by-hand'
  import { Checkbox } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  const tab = usePageTab()
  const { letMistakesThrough, nameWhoErred } = tab.cohort.byHand
</script>

<Checkbox
  label="Let mistakes through"
  checked={tab.option(MistakesGoThrough)}
  set={letMistakesThrough}
/>
<!-- A group's host is a classmate of those who erred. -->
{#if !tab.member.roster.self.group}
  <Checkbox label="Name who erred" checked={tab.option(MistakesNamed)} set={nameWhoErred} />
{/if}

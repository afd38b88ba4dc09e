<!-- Why some labs have stopped, and who can set them going again. -->
<script lang="ts">
  import { mayGoOnUnasked } from '../../../shared/runtime/commands/host'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'
  import { SUBJECTS } from '../subjects'

  const { lab }: { lab?: string } = $props()
  const tab = usePageTab()
  const { member, cohort } = tab
  const voters = $derived(tab.live(() => member.membership.voters))
  const missing = $derived(voters.filter((id) => !tab.members.includes(id)))
  const mayGoOn = $derived(tab.isHost || tab.live(() => mayGoOnUnasked(member)))
  const shown = $derived(SUBJECTS.find(({ id }) => id === lab))
  const waiting = SUBJECTS.filter(({ needsMajority }) => needsMajority).map(({ title }) => title)
</script>

<p class="callout warn row" role="status">
  <span class="grow">
    {#if shown && !shown.needsMajority}
      <!-- Raft has a majority of its own, which must not be mistaken for the room's. -->
      <strong>
        Your part of the room has lost touch with {tab.namesOf(missing, 3) || 'the rest'}.
      </strong>
      This lab goes on by its own rules.
      {#if mayGoOn}Lessons and some other labs wait, until you say to go on.{/if}
    {:else}
      <strong>Your part of the room has no majority.</strong>
      {#if missing.length > 0}
        It has lost touch with {tab.namesOf(missing, 3)}. That leaves {voters.length -
          missing.length} of {voters.length}, which is not more than half. A crash looks just like a
        broken link, so the others may still be at work.
      {/if}
      Some work in {shown ? 'this lab' : `these labs (${waiting.join(', ')})`} waits for the others, or
      until
      {mayGoOn ? 'you say' : `the host (${tab.nameOf(tab.host)}) says`} to go on.
    {/if}
  </span>
  {#if mayGoOn}
    <Button class="small" run={() => cohort.host.goOn()}>Go on without them</Button>
  {/if}
</p>

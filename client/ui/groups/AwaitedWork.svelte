<!-- Why the account and the directory cannot be changed after a recall, and how to go on if nobody comes back. -->
<script lang="ts">
  import { LacksClassWork } from '../../../shared/runtime/kept/class-work'
  import { Button } from '../kit'
  import { usePageTab } from '../page-tab.svelte'

  const { isSplit }: { isSplit: boolean } = $props()
  const tab = usePageTab()
  const stopWaiting = (): Promise<void> => tab.member.room.host.setClassState(LacksClassWork, false)
</script>

{#if tab.classState(LacksClassWork) && !tab.teachesGroups}
  <p class="callout warn row" role="status">
    <span class="grow">
      <strong>Waiting for the students to bring the class’s work back.</strong>
      Until then the account and the directory cannot be changed.
      {#if isSplit}The room is still split, so their work may not arrive until it is healed.{/if}
      {#if tab.isHost}
        If you go on and change either, and they do come back, only one of its two copies is kept.
      {/if}
    </span>
    {#if tab.isHost}
      <Button class="small" run={stopWaiting}>Go on without them</Button>
    {/if}
  </p>
{/if}

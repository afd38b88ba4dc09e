<script lang="ts">
  import { grouped } from '../../../shared/helpers/wording'
  import { OPTIONS } from '../../../shared/labs/raft/options'
  import { defaultServers } from '../../../shared/labs/raft/raft'
  import { MOST_ENTRIES, SERVERS } from '../../../shared/labs/raft/schemas'
  import { Button, Card, Peer, Safeguard, useTab } from '../../ui/kit'

  const tab = useTab()
  let ticked = $state(defaultServers(tab.everyone))
  const chosen = $derived(tab.everyone.filter((id) => ticked.includes(id)))
</script>

<Card title="Servers and timers" wide>
  <Safeguard option={OPTIONS.timersRun} label="Timers run">
    Nobody stands for election, sends a heartbeat or asks again until someone presses a button.
  </Safeguard>
  {#if tab.isHost}
    <fieldset class="row">
      <legend class="small muted">Choose {SERVERS.fewest} to {SERVERS.most} servers</legend>
      {#each tab.everyone as id (id)}
        <label><input type="checkbox" value={id} bind:group={ticked} /> <Peer {id} /></label>
      {/each}
    </fieldset>
    <p><Button run={() => tab.cohort.raft.use(chosen)}>Start afresh with these</Button></p>
  {/if}
  <p class="small muted">
    The servers stay the same until the host starts afresh. One that reloads comes back with its
    term, vote and log. A log holds {grouped(MOST_ENTRIES)} entries, and a get takes one too.
  </p>
</Card>

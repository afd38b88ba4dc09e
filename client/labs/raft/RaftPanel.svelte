<script lang="ts">
  import { OPTIONS } from '../../../shared/labs/raft/options'
  import { raft } from '../../../shared/labs/raft/raft'
  import { Card, More, Safeguard, Safeguards } from '../../ui/kit'
  import Clash from './Clash.svelte'
  import ClientCard from './ClientCard.svelte'
  import Servers from './Servers.svelte'
  import ServersCard from './ServersCard.svelte'
</script>

<div class="columns">
  <Clash />
  <Card title="Servers and their logs" wide>
    <div class="lab-picture"><Servers /></div>
  </Card>
  <ClientCard />
  <More title="Servers and timers"><ServersCard /></More>
  <More title="Safeguards and messages">
    <Safeguards
      wide
      counted={raft}
      cost="With n servers, an election takes 2(n − 1) messages. So does a command, and 2 more for its client."
    >
      <Safeguard option={OPTIONS.readThroughLog} label="A get goes through the log">
        A leader answers by itself. Cut it off, put a new value, and get at the old leader’s tab.
      </Safeguard>
      <Safeguard option={OPTIONS.compareLogs} label="A voter compares logs">
        A leader can lack a committed entry. Crash a follower, put a value, stop the timers, bring
        it back and time it out.
      </Safeguard>
      <Safeguard option={OPTIONS.storeVote} label="The vote survives a crash">
        A server can vote twice in a term, and so elect two leaders.
      </Safeguard>
      <Safeguard option={OPTIONS.cutAtConflict} label="Only a conflict cuts a log">
        A late message erases committed entries. Put two values, and repeat an old message at a
        follower.
      </Safeguard>
      <Safeguard
        option={OPTIONS.ownTermOnly}
        label="Copies are counted only for the leader’s own term"
      >
        A committed entry can be overwritten, as in the lesson on Figure 8.
      </Safeguard>
      <Safeguard option={OPTIONS.serialNumbers} label="Commands have serial numbers">
        A put that is sent again is applied again, and undoes a later one.
      </Safeguard>
    </Safeguards>
  </More>
</div>

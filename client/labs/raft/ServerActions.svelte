<!-- What the host can do to a server, and a student to their own. -->
<script lang="ts">
  import type { Report } from '../../../shared/labs/raft/report'
  import type { PeerId } from '../../../shared/protocol/basics'
  import { Button, useTab } from '../../ui/kit'

  const { id, report }: { id: PeerId; report: Report } = $props()
  const tab = useTab()
  const { raft, faults, host, pace } = tab.cohort
  const isRunning = $derived(tab.conditionOf(id) === 'running')
  const isHolding = $derived(tab.live(pace.get).mode === 'hold')
  let chosen = $state<PeerId[]>([])
  const apart = $derived(tab.isSplit ? chosen.filter((one) => tab.everyone.includes(one)) : [])

  function crashOrRecover(): void {
    if (id !== tab.id) host.setCondition(id, isRunning ? 'crashed' : 'running')
    else if (isRunning) faults.crash()
    else faults.recover()
  }

  function cutOff(): void {
    const part = [...apart, id]
    faults.partition([part])
    chosen = part
  }
</script>

<div class="row" role="group" aria-label="Act on {tab.nameOf(id)}">
  <Button class="small" run={crashOrRecover}>{isRunning ? 'Crash' : 'Bring back'}</Button>
  {#if isRunning}
    <Button class="small" run={() => raft.timeOut(id)}>
      {report.role === 'leader' ? 'Send heartbeats' : 'Time out'}
    </Button>
    {#if report.role === 'follower'}
      <Button class="small" run={() => raft.repeatOldMessage(id)}>Repeat an old message</Button>
    {/if}
  {/if}
  {#if tab.isHost}
    {#if !apart.includes(id)}
      <Button class="small" run={cutOff}>
        {apart.length > 0 ? `Cut off with ${tab.namesOf(apart)}` : 'Cut off'}
      </Button>
    {/if}
    {#if tab.isSplit}<Button class="small" run={faults.heal}>Heal the split</Button>{/if}
    <Button class="small" run={() => pace.set(isHolding ? 'normal' : 'hold')}>
      {isHolding ? 'Let messages flow' : 'Hold messages, to drop some'}
    </Button>
  {/if}
</div>

<script lang="ts">
  import Card from '../kit/Card.svelte'
  import { useTab } from '../kit/tab.svelte'
  import ShapeForm from './ShapeForm.svelte'

  const tab = useTab()
  const { faults } = tab.cohort
  const running = $derived(tab.live(() => tab.member.faults.state.condition === 'running'))
</script>

<Card title="Break your tab">
  <ShapeForm from={tab.id} apply={faults.shape} />
  <div class="row">
    <button class="danger" disabled={!running} onclick={() => tab.attempt(faults.crash)}>
      Crash
    </button>
    <button disabled={!running} onclick={() => tab.attempt(faults.pause)}>Pause</button>
  </div>
</Card>

<!-- Saves these lectures, with everything else in Study, as one file. -->
<script lang="ts">
  import type { Lecture } from '../../../shared/teaching/lectures/lecture'
  import { takeHome } from '../../site/take-home'
  import { attempt } from '../kit/notices.svelte'

  interface Props {
    label: string
    lectures: () => Lecture[] | Promise<Lecture[]>
    disabled?: boolean
  }
  const { label, lectures, disabled = false }: Props = $props()
  let busy = $state(false)

  async function save(): Promise<void> {
    busy = true
    await attempt(async () => takeHome(await lectures()))
    busy = false
  }
</script>

<button
  class="small"
  title="cohort.html: one file to study from, which needs no network"
  disabled={disabled || busy}
  onclick={save}
>
  {busy ? 'Making the file…' : label}
</button>

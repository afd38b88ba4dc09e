<!-- A button that picks several files, or a folder. -->
<script lang="ts">
  import { attempt } from '../kit/notices.svelte'
  import { pickedIn, type Picked } from './files'

  interface Props {
    label: string
    folder?: boolean
    accept?: string
    small?: boolean
    onpick: (picked: Picked) => Promise<void>
  }
  const { label, folder = false, accept, small = false, onpick }: Props = $props()
  let input: HTMLInputElement

  function take(): void {
    const picked = pickedIn(input.files)
    // So that the same file, once mended, can be chosen again.
    input.value = ''
    if (picked.length > 0) void attempt(() => onpick(picked))
  }
</script>

<button class:small onclick={() => input.click()}>{label}</button>
<input
  bind:this={input}
  type="file"
  aria-label={label}
  hidden
  multiple
  {accept}
  webkitdirectory={folder}
  onchange={take}
/>

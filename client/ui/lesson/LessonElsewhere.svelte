<script lang="ts">
  import { LABS } from '../../labs'

  const { lab }: { lab: string } = $props()
</script>

<p class="callout accent" role="status">
  A lesson is on in <a href="#{lab}">{LABS.find(({ id }) => id === lab)?.title}</a>. While it holds
  messages, every lab’s timers stand still.
</p>

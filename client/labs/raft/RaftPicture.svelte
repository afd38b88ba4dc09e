<script lang="ts">
  import Clash from './Clash.svelte'
  import Servers from './Servers.svelte'
</script>

<div class="stack">
  <Servers />
  <Clash />
</div>

<!-- The way from the Room page to the lectures. It loads none, unless `--lecture` offers one. -->
<script lang="ts">
  import { lectureKey } from '../../lecture-key'
  import { Card } from '../kit'
  import { Prepare } from './later'
</script>

<Card title="Give a lecture">
  {#if lectureKey.read()}<Prepare brief />{/if}
  <p><a class="button" href="#prepare">Pick, open or write one</a></p>
</Card>

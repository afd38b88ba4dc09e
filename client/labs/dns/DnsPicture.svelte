<script lang="ts">
  import { displayName } from '../../../shared/formats/dns/names'
  import { shorten } from '../../../shared/helpers/wording'
  import { DigitBase } from '../../../shared/labs/dns/pastry/pastry'
  import { Peer, plural, useTab } from '../../ui/kit'
  import { digitsOf } from '../../../shared/labs/dns/explain'
  import { hopsOf, LookupFeed } from './feed.svelte'
  import RingPicture from './RingPicture.svelte'

  const tab = useTab()
  const base = $derived(tab.option(DigitBase))
  const feed = new LookupFeed(tab, { keepOwn: false })
  const lookup = $derived(feed.chosen)
</script>

<RingPicture {lookup} {base} forRoom />
<p class="centred">
  {#if lookup}
    <Peer id={lookup.by} /> asks for <strong>{shorten(displayName(lookup.name), 40)}</strong>
    (key {digitsOf(lookup.name, base)}):
    {lookup.status} in {plural(hopsOf(lookup).length, 'hop')}
  {:else}
    The next lookup in the room is drawn here.
  {/if}
</p>

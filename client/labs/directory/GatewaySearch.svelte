<!-- One search that came through the LDAP gateway, in a line. -->
<script lang="ts">
  import { grouped, shorten } from '../../../shared/helpers/wording'
  import { Peer } from '../../ui/kit'
  import type { SeenSearch } from './gateway-searches'

  const SCOPES = { base: 'at', one: 'one level below', sub: 'from', children: 'below' }
  const REFUSALS: Partial<Record<SeenSearch['result'], string>> = {
    noSuchObject: 'no such entry',
    invalidDNSyntax: 'not a valid name',
    adminLimitExceeded: 'the filter is too large',
  }

  const { search }: { search: SeenSearch } = $props()
  const { by, filter, scope, base, result, inspected, found } = $derived(search)
  const cut = $derived(result === 'sizeLimitExceeded' ? ' (the size limit)' : '')
</script>

<Peer id={by} />
<span class="badge accent">gateway</span>
<span class="grow break">
  <code>{shorten(filter, 60)}</code>
  {SCOPES[scope]}
  {shorten(base, 40) || 'the root'}
</span>
<span class="muted">
  {REFUSALS[result] ?? `${grouped(inspected)} inspected, ${grouped(found)} sent${cut}`}
</span>

<!-- What each method has paid for its moves and its lookups. -->
<script lang="ts">
  import { sum } from '../../../shared/helpers/statistics'
  import { location } from '../../../shared/labs/location/location'
  import type { Method } from '../../../shared/labs/location/options'
  import type { Cost } from '../../../shared/labs/location/report'
  import { plural, Table, useTab } from '../../ui/kit'

  const { methods }: { methods: readonly { value: Method; label: string }[] } = $props()
  const tab = useTab()
  const reports = $derived([...tab.reports(location).values()])
  const total = (method: Method, field: keyof Cost): number =>
    sum(reports.map(({ costs }) => costs[method][field]))
  const tell = (what: string, times: number, messages: number): string =>
    times > 0 ? `${plural(messages, 'message')} for ${plural(times, what)}` : 'none yet'
</script>

<Table label="Costs" columns={['Method', 'Moves #', 'Lookups #']} small>
  {#each methods as { value, label } (value)}
    <tr>
      <th scope="row">{label}</th>
      <td class="number">{tell('move', total(value, 'moves'), total(value, 'moveMessages'))}</td>
      <td class="number">
        {tell('lookup', total(value, 'lookups'), total(value, 'lookupMessages'))}
      </td>
    </tr>
  {/each}
</Table>

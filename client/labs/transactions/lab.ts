import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'transactions',
  title: 'Transactions',
  topic: 'Coordination',
  order: 4,
  summary: 'A transfer between two tabs must happen at both or at neither, whoever crashes.',
  tryThis:
    'Have the host crash your tab after it logs its decision. Make a transfer between two classmates, and see them block until you return.',
  panel: laterComponent(() => import('./TransactionsPanel.svelte')),
  picture: laterComponent(() => import('./Parties.svelte')),
  source: () => ({ textbook: 'coordinator', wrapper: 'run' }),
} satisfies Lab

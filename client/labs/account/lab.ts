import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'account',
  title: 'Total order',
  topic: 'Order',
  order: 2,
  summary: 'Replicas of a bank account agree only if all apply the updates in one order.',
  tryThis:
    'Have the host race a deposit against interest, with total order on and then off. Delay one tab, and see every queue wait for it.',
  needsMajority: true,
  panel: laterComponent(() => import('./AccountPanel.svelte')),
  picture: laterComponent(() => import('./AccountPicture.svelte')),
  source: () => ({ textbook: 'total-order', wrapper: 'account' }),
} satisfies Lab

import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'chat',
  title: 'Chat',
  topic: 'Order',
  order: 1,
  summary: 'Vector clocks keep a reply from being shown before its question.',
  tryThis:
    'Delay your messages to one classmate by 10,000 ms and ask a question. When someone else answers, that classmate holds the answer back.',
  panel: laterComponent(() => import('./ChatPanel.svelte')),
  picture: laterComponent(() => import('./ChatPicture.svelte')),
  source: () => ({ textbook: 'causal-multicast', wrapper: 'causal-chat' }),
} satisfies Lab

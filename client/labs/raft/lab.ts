import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'raft',
  title: 'Raft',
  topic: 'Coordination',
  order: 5,
  summary: 'A few servers must keep one log of commands, although any of them may crash.',
  tryThis: 'Put a value, have the leader crash, and get the value from the next leader.',
  panel: laterComponent(() => import('./RaftPanel.svelte')),
  picture: laterComponent(() => import('./RaftPicture.svelte')),
  source: () => ({ textbook: 'raft', wrapper: 'server' }),
} satisfies Lab

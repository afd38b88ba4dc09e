import { laterComponent, type Lab } from '../../ui/kit'

export default {
  id: 'directory',
  title: 'Directory',
  topic: 'Naming',
  order: 2,
  summary:
    'LDAP finds entries by their attributes, from replicas that one master keeps up to date.',
  tryThis:
    'Add a hobby to your own entry, and search the class for (hobby=*). Then crash the master and search again.',
  needsMajority: true,
  panel: laterComponent(() => import('./DirectoryPanel.svelte')),
  picture: laterComponent(() => import('./DirectoryPicture.svelte')),
  pictureReads: ['directory.master'],
  source: () => ({ textbook: 'single-master', wrapper: 'directory' }),
} satisfies Lab

import type { Teaching } from '../../teaching/lessons/lesson'
import {
  blocking,
  coordinatorCrashes,
  participantCrashes,
  refusal,
  walkThrough,
} from './lesson-scripts'
import type { Commands } from './lesson-steps'
import { deadlock, twoFromOneAccount } from './lock-scripts'
import { Locking, LogFirst, WaitInReady } from './options'

export const teaching: Teaching<Commands> = {
  safeguardsOn: ({ host }) =>
    Promise.all([WaitInReady, LogFirst, Locking].map(({ key }) => host.setSwitch(key, true))),
  examples: [
    {
      id: 'two-phase-commit',
      title: 'A transfer between two participants',
      tabs: 3,
      play: walkThrough,
      shows: '3N = 6 messages, or 4N = 8',
    },
  ],
  lessons: [
    {
      id: 'timeout',
      title: 'The coordinator falls silent',
      kind: 'experiment',
      tabs: 3,
      problem:
        'A transfer must happen at both accounts (“commit”) or at neither (“abort”). In “two-phase commit”, a coordinator first asks both to vote. Then it sends its decision: commit, if both votes came in time and were yes. A “timeout” is when a tab has waited too long for a message.',
      question: {
        text: 'You voted to commit, and the coordinator has gone silent. What may you safely do?',
        answers: {
          'Abort after a timeout': 'The other participant may already have been told to commit.',
          'Commit, since you voted to':
            'You know only your own vote. The coordinator may have got a no, or missed a vote, and aborted.',
          'Ask the others, and wait if nobody knows': null,
        },
      },
      acts: [
        {
          id: 'anomaly',
          title: 'Deciding on a timeout',
          why: 'Silence does not tell what was decided. One account paid, and the other never got the money.',
          play: coordinatorCrashes(false),
        },
        {
          id: 'cure',
          title: 'Asking the others',
          why: 'Anyone who has heard the decision can pass it on, because there is only one.',
          play: coordinatorCrashes(true),
        },
        {
          id: 'blocking',
          title: 'When nobody knows',
          why: 'They had to wait until the coordinator came back, as only its log had the answer. That wait is the price of two-phase commit.',
          play: blocking,
        },
      ],
    },
    {
      id: 'two-phase-commit',
      title: 'How two-phase commit works',
      kind: 'walk-through',
      tabs: 3,
      problem:
        'Two participants must both make a transfer (“commit”), or both drop it (“abort”), though any tab may refuse or crash. A coordinator collects their votes, and sends its decision, which they acknowledge. Each tab keeps a log on disk, which survives a crash.',
      question: {
        text: 'At which moment is a transfer certain to happen?',
        answers: {
          'When the last participant votes to commit':
            'That vote may be lost, and a coordinator that misses a vote aborts.',
          'When the coordinator logs its decision to commit': null,
          'When the last acknowledgement arrives':
            'The accounts have changed by then. An acknowledgement only stops the coordinator from repeating itself.',
        },
      },
      acts: [
        {
          id: 'two-phase-commit',
          title: 'Both vote yes',
          why: 'Each party writes a step in its log before telling anyone, so no crash can make it break its word.',
          play: walkThrough,
        },
        {
          id: 'refusal',
          title: 'One votes no',
          why: 'After a YES a tab may not decide alone, so all end alike. The price: it may have to wait for a crashed coordinator. The lesson “The coordinator falls silent” shows that.',
          play: refusal,
        },
      ],
    },
    {
      id: 'logging',
      title: 'A vote that was never logged',
      kind: 'experiment',
      tabs: 3,
      problem:
        'A transfer must happen at both accounts (“commit”) or at neither (“abort”), and a coordinator commits if both vote yes. Before it votes yes, each writes the promise READY and its new balance in a log, which is all that survives a crash. The decision carries no amount. Writing is slow, so why not vote first?',
      question: {
        text: 'The payer votes yes, and crashes before logging READY. What happens once it has recovered?',
        answers: {
          'The transfer aborts everywhere':
            'The coordinator has both votes, and does not know of the crash.',
          'The payer is told to commit, and pays':
            'The coordinator’s word only names the transfer. The new balance was in the lost record.',
          'The payee is paid, and the payer pays nothing': null,
        },
      },
      acts: [
        {
          id: 'send-first',
          title: 'Sending before logging',
          why: 'The others relied on a promise that the payer forgot.',
          play: participantCrashes(false),
        },
        {
          id: 'log-first',
          title: 'Logging before sending',
          why: 'Whatever the others have heard is in the log, so recovery can keep the promise.',
          play: participantCrashes(true),
        },
      ],
    },
    {
      id: 'locking',
      title: 'Two transfers at once',
      kind: 'experiment',
      tabs: 3,
      problem:
        'A transfer happens at both accounts (“commit”) or at neither (“abort”), but that does not keep two transfers apart. A coordinator first asks each account to vote: can you do your part? The account reads its balance then, and writes the new one at the commit. A lock would keep other transfers out in between.',
      question: {
        text: 'With no locks, transfers of $30 and $40 leave one account of $100 at once. What is left in it?',
        answers: {
          $30: 'That needs the second transfer to read what the first wrote.',
          '$60 or $70': null,
          '$100, because both abort': 'Each saw enough money, and nothing told it of the other.',
        },
      },
      acts: [
        {
          id: 'lost-update',
          title: 'With no locks',
          why: 'Both read the old balance, so the later write wiped out the earlier one.',
          play: twoFromOneAccount(false),
        },
        {
          id: 'locks',
          title: 'With strict two-phase locking',
          why: 'A transfer takes its locks as it goes, and frees none before the decision. That is “strict two-phase locking”. So the second reads what the first wrote.',
          play: twoFromOneAccount(true),
        },
        {
          id: 'deadlock',
          title: 'The price of locks',
          why: 'Neither could ever go on, so one had to be aborted. It can simply be tried again.',
          play: deadlock,
        },
      ],
    },
  ],
}

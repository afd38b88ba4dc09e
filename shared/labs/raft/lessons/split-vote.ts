import type { Script } from '../../../teaching/lessons/lesson'
import { walkThroughLesson } from '../../../teaching/lessons/one-act'
import { between, Cluster, ofType, raftLines, ruleLines, type Commands } from './steps'

const play: Script<Commands> = async (stage) => {
  const { cast, watch, beat, ending, turn, deliver, check } = stage
  const servers = cast('stands last', 'stands once', 'stands twice', 'only votes')
  const [left, first, second, right] = servers
  const cluster = await Cluster.of(stage, servers)
  const isVoting = ofType('RequestVote', 'RequestVoteReply')
  await watch({ ...cluster.picture(), draws: between(servers) })
  await beat(
    'All four servers begin as followers in term 0. Each waits a random time for a leader.',
    {
      code: raftLines('function resetElectionTimer(): void {'),
    },
  )

  await turn(first, 'Let my timer run out')
  await first.cohort.raft.timeOut()
  await second.cohort.raft.timeOut()
  await beat(
    `Two timers run out together. ${first.name} and ${second.name} each stand in term 1, and vote for themselves.`,
    { code: raftLines('function becomeCandidate(): void {') },
  )
  await deliver(between([first], [left]))
  await deliver(between([second], [right]))
  await deliver(ofType('RequestVoteReply'))
  await beat('The other two each give their vote to the candidate whose request comes first.', {
    code: raftLines('(votedFor === null || votedFor === candidateId) &&'),
  })
  await cluster.exchange()
  await beat('A server has one vote a term, so all other requests are refused. Nobody has won.', {
    working: ['a majority of 4 is 3', `${first.name} has 2, and ${second.name} has 2`],
  })

  await turn(second, 'Let my timer run out')
  await second.cohort.raft.timeOut()
  await deliver()
  await beat(
    `Each draws a new random time, and ${second.name}’s ends first. In term 2, everyone has a vote again.`,
    {
      afresh: true,
      only: ofType('RequestVote'),
      working: [
        'whoever hears of a later term joins it, as a follower',
        `${second.name} has only its own vote until the answers arrive`,
      ],
      code: raftLines('if (message.term > node.stored.currentTerm) {'),
    },
  )
  await deliver()
  await beat(`${second.name} leads as soon as 3 votes are in, its own among them.`, {
    only: isVoting,
    working: ['3 of 4 is a majority, so the last yes is not counted'],
    code: raftLines('function countVote(voter: PeerId): void {'),
  })
  await cluster.exchange()
  await beat(
    `The leader keeps sending heartbeats: empty messages that restart the others’ timers.`,
    {
      afresh: true,
      only: ofType('AppendEntries'),
      code: raftLines('function sendHeartbeats(): void {'),
    },
  )

  await cluster.append(second, 'x', '1')
  await cluster.exchange([first, second, right])
  await beat(
    `The leader adds an entry to its log, and sends copies. The one for ${left.name} is lost.`,
    {
      messages: false,
      working: ['a log of “2” has one entry, which was added in term 2'],
      code: raftLines('function submit(command: C): boolean {'),
    },
  )
  await turn(left, 'Let my timer run out')
  await left.cohort.raft.timeOut()
  await cluster.exchange()
  await check('one-leader-a-term', 'pass')
  return ending(
    `${left.name} stands in term 3, which ends ${second.name}’s lead. But nobody votes for a log that is behind their own.`,
    {
      afresh: true,
      only: isVoting,
      working: [
        'the log that ends in the later term is ahead',
        'with the same last term, the longer log is ahead, and equal is enough',
      ],
      code: ruleLines('? candidate.lastLogIndex', ': candidate.lastLogTerm'),
    },
  )
}

export const splitVote = walkThroughLesson<Commands>({
  id: 'split-vote',
  title: 'An election with a split vote',
  tabs: 4,
  problem:
    'Four servers each keep a log: a list of commands, called entries. One must lead, and the rest follow. Time is divided into numbered terms. A server that hears no leader stands as a candidate in the next term. Each server has one vote a term, and more than half of all the votes elect.',
  question: {
    text: 'Two candidates stand in the same term, and each gets two of the four votes. What happens?',
    answers: {
      'Both lead, until they hear of each other':
        'Two of four is not more than half. Two majorities would have to share a voter.',
      'The one with the higher id leads':
        'Some other elections go by id, but Raft ranks no server.',
      'A voter changes its vote': 'Its first vote may already have been counted, so it must stand.',
      'Nobody leads that term, and another term begins': null,
    },
  },
  act: 'Two candidates, and a second try',
  why: 'One vote a term and a majority make sure that a term never has two leaders. Nothing makes sure that it has one. Random timers only make a second tie unlikely, and that is enough in practice. Comparing logs keeps a server from winning if a majority is ahead of it.',
  play,
  practice: { kind: 'raft-election' },
})

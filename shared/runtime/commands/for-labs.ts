import type { LabMember } from '../lab-member'
import type { Member } from '../member'

/** Picks out what labs may use, so that they depend on nothing else in the runtime. */
export function forLabs(member: Member): LabMember {
  const { id, roster, membership, room } = member
  const { host, moderation, statuses } = room
  return {
    id,
    act: (algorithm) => member.act(algorithm),
    read: (algorithm) => member.read(algorithm),
    option: (option) => member.option(option),
    reports: (algorithm) => statuses.reports(algorithm),
    get view() {
      return membership.view
    },
    hasMajority: () => membership.hasMajority(),
    everyone: () => roster.everyone(),
    nameOf: (tab) => roster.nameOf(tab),
    conditionOf: (tab) => statuses.faultsOf(tab).condition,
    requireTab: (tab) => void host.seatOf(tab),
    requireVoice: () => moderation.requireVoice(),
    shown: (text) => room.hidden.message(text),
    requireFaults: () => void moderation.requireFaults(),
    crash: () => member.faults.setCondition('crashed', moderation.requireFaults()),
    keep: (name, kept, copyOf) => member.kept.keeper.keep(name, kept, copyOf),
    changed() {
      member.commanded++
      member.changed.emit()
    },
    attend: (lab) => room.attention.attend(lab),
    after: (delayMs, action) => void member.life.after(delayMs, action),
    host: {
      require: (action) => host.require(action),
      setOption: (option, value, reset) => host.setOption(option, value, reset),
      resetLab: (...reset) => host.resetLab(...reset),
      direct: (algorithm, tabs, body) => host.direct(algorithm, tabs, body),
      call: (tab, path, args) => room.calls.call(tab, path, args),
      setCondition: (tab, condition) => host.setCondition(tab, condition),
      shape: (from, ...shapes) => host.shape(from, ...shapes),
    },
  }
}

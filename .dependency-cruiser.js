// Which files may import which. `npm run lint` refuses every import that a rule here describes.

const TESTS = '\\.(test|spec)\\.ts$'

/** The files of the runtime that labs and panels stand on. The rest is hidden behind them. */
const RUNTIME_FOR_LABS = [
  ...['algorithm', 'node', 'lab-member', 'environment', 'decision', 'majority-rule'],
  ...['configurable', 'fixed-members', 'handover', 'open-requests', 'patience', 'signal'],
  ...['per-peer', 'switch', 'checks/check', 'kept/lasting-ids'],
].map((file) => `^shared/runtime/${file}\\.ts$`)

/** @param {string} name @param {string} comment @param {string} from @param {object} to */
const forbid = (name, comment, from, to) => ({
  name,
  comment,
  severity: 'error',
  from: { path: from, pathNot: TESTS },
  to,
})

/**
 * Each of these may import only those that come after it.
 * @param {string} folder @param {string[]} names
 */
const layers = (folder, names) =>
  names.slice(1).map((name, index) =>
    forbid('layers', `${folder}${names.join(' > ')}`, `^${folder}${name}\\b`, {
      path: `^${folder}(${names.slice(0, index + 1).join('|')})\\b`,
    }),
  )

const SHARED = 'index cohort labs simulation teaching runtime formats helpers protocol'.split(' ')
const TEACHING =
  'commands groups lectures course lab marking workshop lessons problems votes'.split(' ')

export default {
  forbidden: [
    forbid('no-cycle', 'Imports point one way. That includes imports of types.', '^', {
      circular: true,
    }),
    ...layers('', ['e2e', 'scripts', 'cli', 'client', 'signaling-server', 'shared']),
    ...layers('shared/', SHARED),
    ...layers('shared/teaching/', TEACHING),
    forbid('shared-needs-no-node', 'shared/ also runs in a browser.', '^shared/', {
      dependencyTypes: ['core'],
    }),
    forbid('tab-uses-shared', 'A tab uses only shared/.', '^client/', {
      path: '^signaling-server/',
    }),
    forbid('server-runs-no-algorithm', 'The server only introduces tabs.', '^signaling-server/', {
      path: '^shared/(index|cohort|labs|simulation|teaching|runtime)\\b',
    }),
    forbid('every-folder-is-a-layer', 'A new folder needs a place in SHARED.', '^', {
      path: `^shared/(?!(${SHARED.join('|')})\\b)`,
    }),
    forbid(
      'course-is-handed-down',
      'Only cohort.ts imports the list of labs.',
      '^(?!shared/cohort)',
      {
        path: '^shared/labs/index',
      },
    ),
    forbid(
      'lab-uses-entry',
      'A lab uses another only through its lab.ts.',
      '^(?:shared|client)/labs/([^/]+)/',
      {
        path: '^(shared|client)/labs/[^/]+/',
        pathNot: ['^(shared|client)/labs/$1/', '^shared/labs/[^/]+/lab\\.ts$'],
      },
    ),
    forbid(
      'lab-asks-not-why',
      'A lab is handed copies of its work, and knows nothing of groups or of storage.',
      '^shared/labs/(?!.*/workload\\.ts$)',
      {
        path: '^shared/(teaching/groups/|runtime/kept/|protocol/(breakout|saved-state|stored-copy))',
        pathNot: '^shared/runtime/kept/(kept|lasting-ids)\\.ts$',
      },
    ),
    forbid(
      'lab-sees-little',
      'A lab gets a LabMember and a panel a Tab. Only a workload sees the whole tab.',
      '^(shared/labs/[^/]+/(?!(workload|held-names)\\.ts$)|client/labs/|client/ui/kit/)',
      { path: '^shared/runtime/', pathNot: RUNTIME_FOR_LABS },
    ),
    forbid(
      'panel-uses-kit',
      'A panel is built from the kit, and neither of them uses the page around it.',
      '^client/(labs/[^/]+|ui/kit)/',
      { path: '^client/', pathNot: '^client/(labs/|ui/kit/|later\\.ts$)' },
    ),
    forbid(
      'check-reads-trace',
      'A check judges from the notes in the trace alone.',
      '^shared/(runtime/checks/|labs/[^/]+/checks\\.ts|.*-rules\\.ts)',
      { path: '^shared/runtime/(?!checks/)|/textbook/', reachable: true },
    ),
    forbid(
      'textbook-stands-alone',
      'A textbook file knows only the small interface.',
      '^shared/(labs/[^/]+|teaching/workshop)/textbook/',
      {
        pathNot: [
          '/textbook/',
          '^shared/runtime/node\\.ts$',
          '^shared/helpers/',
          '^shared/labs/[^/]+/lab\\.ts$',
        ],
      },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { extensions: ['.ts', '.js'] },
  },
}

/**
 * The folders of each part of src, in layers. A folder may import only from the layers before its own,
 * so two that share a layer know nothing of each other.
 */
const LAYERS = {
  shared: [
    ['time', 'geodesy'],
    ['tracks', 'scenario'],
    ['sky'],
    ['run'],
    ['experiments', 'insight'],
    ['view'],
    ['series'],
  ],
  main: [
    ['gnss', 'tracks'],
    ['sim', 'preprocess', 'filters'],
    ['analysis'],
    ['formats'],
    ['archive'],
    ['jobs'],
    ['service'],
    ['http'],
    ['desktop'],
    ['cli'],
  ],
  renderer: [
    ['ui', 'api'],
    ['state'],
    ['keys', 'jobs'],
    ['layout', 'files'],
    ['fields', 'sky', 'playback', 'map', 'plots'],
    ['tracks'],
    [
      'compare',
      'editor',
      'events',
      'experiments',
      'globe',
      'inspector',
      'planner',
      'runs',
      'settings',
      'solve',
    ],
    ['workbench'],
  ],
};

const within = (part, folders) => `^src/${part}/(${folders.join('|')})/`;
const main = (folders) => within('main', folders);
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const PURE = `${main(LAYERS.main.slice(0, 3).flat())}|^src/(shared|renderer)/`;
/** These loose files of shared describe what passes between the service and the page, so they come last. */
const WIRE_TYPES = '^src/shared/(api|preferences|fileReport)\\.ts$';

function layerRules([part, layers]) {
  return [
    ...layers.map((folders, index) =>
      // $1 stands for the importing file's own folder.
      forbid(
        `${part}-${folders[0]}-imports-only-lower-layers`,
        { path: within(part, folders) },
        { path: within(part, layers.slice(index).flat()), pathNot: `^src/${part}/$1/` },
      ),
    ),
    forbid(
      `${part}-folder-has-no-layer`,
      { path: `^src/${part}/[^/]+/`, pathNot: within(part, layers.flat()) },
      {},
    ),
  ];
}

export default {
  forbidden: [
    ...Object.entries(LAYERS).flatMap(layerRules),
    forbid(
      'loose-files-of-shared-import-no-folder',
      { path: '^src/shared/[^/]+$', pathNot: WIRE_TYPES },
      { path: '^src/shared/[^/]+/' },
    ),
    forbid(
      'wire-types-come-last',
      { path: '^src/shared/', pathNot: WIRE_TYPES },
      { path: WIRE_TYPES },
    ),
    forbid(
      'filters-never-see-what-reports-on-them',
      { path: main(['filters']) },
      { path: within('shared', ['insight', 'view', 'series']) },
    ),
    forbid('shared-stands-alone', { path: '^src/shared/' }, { path: '^src/(main|renderer)/' }),
    forbid('renderer-never-imports-main', { path: '^src/renderer/' }, { path: '^src/main/' }),
    forbid('main-never-imports-renderer', { path: '^src/main/' }, { path: '^src/renderer/' }),
    forbid('no-node-in-pure-code', { path: PURE }, { dependencyTypes: ['core'] }),
    forbid(
      'sqlite-only-in-archive',
      { pathNot: main(['archive']) },
      { path: 'node_modules/(@types/)?better-sqlite3/' },
    ),
    forbid(
      'electron-only-in-desktop',
      { pathNot: main(['desktop']) },
      { path: 'node_modules/electron/' },
    ),
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-unresolved', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
      mainFields: ['module', 'main', 'types'],
    },
  },
};

/** The folders of src/main. Each may import only those before it. */
const LAYERS = [
  'gnss',
  'sim',
  'filters',
  'analysis',
  'formats',
  'archive',
  'jobs',
  'service',
  'http',
  'desktop',
  'cli',
];

const main = (folders) => `^src/main/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const PURE = `${main(LAYERS.slice(0, 4))}|^src/(shared|renderer)/`;

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        `${layer}-imports-upward`,
        { path: main([layer]) },
        { path: main(LAYERS.slice(index + 1)) },
      ),
    ),
    forbid('filters-never-see-the-simulator', { path: main(['filters']) }, { path: main(['sim']) }),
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

/** Every key, with the group and the words under which the help lists it. */
export const KEYS = {
  play: { keys: ['Space'], group: 'Playback', does: 'Play or pause' },
  step: { keys: ['←', '→'], group: 'Playback', does: 'One epoch back, ahead' },
  leap: { keys: ['Shift ←', 'Shift →'], group: 'Playback', does: 'Twenty epochs back, ahead' },
  ends: { keys: ['Home', 'End'], group: 'Playback', does: 'The start, the end' },
  speed: { keys: ['<', '>'], group: 'Playback', does: 'Slower, faster' },
  event: { keys: ['P', 'N'], group: 'Finding', does: 'Previous, next event' },
  bookmark: { keys: ['B'], group: 'Finding', does: 'Bookmark this moment' },
  zoom: { keys: ['−', '+'], group: 'Finding', does: 'Zoom the plots out, in' },
  unzoom: { keys: ['0'], group: 'Finding', does: 'Plot the whole run' },
  follow: { keys: ['F'], group: 'Window', does: 'Follow the receiver, or show the whole run' },
  globe: { keys: ['G'], group: 'Window', does: 'Hide or show the globe' },
  compare: { keys: ['C'], group: 'Window', does: 'Switch between plots and comparison' },
  maximize: { keys: ['M'], group: 'Window', does: 'Maximise the panel that has the focus' },
  restore: { keys: ['Esc'], group: 'Window', does: 'Restore the panels' },
  theme: { keys: ['T'], group: 'Window', does: 'Light or dark' },
  help: { keys: ['?'], group: 'Window', does: 'List the keys' },
  newRun: { keys: ['R'], group: 'Archive', does: 'New run' },
  open: { keys: ['O'], group: 'Archive', does: 'Open a track, sky, scenario, run or RINEX' },
  plan: { keys: ['S'], group: 'Archive', does: 'Plan the sky' },
  experiments: { keys: ['E'], group: 'Archive', does: 'Switch between runs and experiments' },
  jobs: { keys: ['J'], group: 'Archive', does: 'List the jobs' },
  search: { keys: ['/'], group: 'Archive', does: 'Search the runs' },
  undo: { keys: ['Ctrl Z'], group: 'Archive', does: 'Undo a delete' },
};

export type KeyId = keyof typeof KEYS;

const NAMES: Partial<Record<string, string>> = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  Escape: 'Esc',
  '-': '−',
  '=': '+',
};

/** A key press as KEYS names it. Shift counts only with arrows; elsewhere it chose the character. */
export function nameOfPress({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent): string {
  const name = NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
  if (ctrlKey || metaKey) return `Ctrl ${name}`;
  if (altKey) return `Alt ${name}`;
  return shiftKey && key.startsWith('Arrow') ? `Shift ${name}` : name;
}

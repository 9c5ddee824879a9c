/**
 * An address says what the window shows. It is the fragment of the URL:
 * `#run=3&t=2560&overlay=1:imm`.
 */
import type { Screen } from './view';

/** It names a solution of another run, and is written as `RUN:NAME`. */
export interface OverlayReference {
  runId: number;
  /** A number is an index among the run's solutions. Release 1.0.0 wrote those, as `RUN.INDEX`. */
  solution: string | number;
}

/** A part that is null was not given, and the window chooses it. */
export interface Address {
  screen: Screen;
  experimentId: number | null;
  runId: number | null;
  timeS: number | null;
  overlays: OverlayReference[];
}

const ID = /^\d{1,15}$/;
const DECIMAL = /^-?\d+(\.\d+)?$/;
const OVERLAY = /^(\d{1,15})(?::(.+)|\.(\d{1,3}))$/s;
const SCREEN = /^(runs|experiments)$/;

const PATTERNS = new Map([
  ['screen', SCREEN],
  ['experiment', ID],
  ['run', ID],
  ['t', DECIMAL],
  ['overlay', OVERLAY],
]);

/**
 * Returns null if the fragment is not an address. A bare number is a run's id, as in release 1.0.0.
 */
export function parseAddress(hash: string): Address | null {
  const fields = new URLSearchParams(hash.replace(/^#/, '').replace(/^\d/, 'run=$&'));
  for (const [name, value] of fields) {
    if (!PATTERNS.get(name)?.test(value)) return null;
  }
  const numberOf = (name: string): number | null =>
    fields.has(name) ? Number(fields.get(name)) : null;
  const experimentId = numberOf('experiment');
  const impliedScreen = experimentId === null ? 'runs' : 'experiments';
  return {
    screen: (fields.get('screen') as Screen | null) ?? impliedScreen,
    experimentId,
    runId: numberOf('run'),
    timeS: numberOf('t'),
    overlays: [...new Set(fields.getAll('overlay'))].map((overlay) => {
      const [, runId, name, index] = OVERLAY.exec(overlay) ?? [];
      return { runId: Number(runId), solution: name || Number(index) };
    }),
  };
}

export function formatAddress({ screen, experimentId, runId, timeS, overlays }: Address): string {
  const fields = new URLSearchParams();
  if (screen === 'experiments') {
    if (experimentId === null) fields.set('screen', screen);
    else fields.set('experiment', String(experimentId));
  }
  if (runId !== null) fields.set('run', String(runId));
  // Milliseconds tell any two epochs apart, and the playhead goes to the nearest.
  if (timeS !== null) fields.set('t', String(Number(timeS.toFixed(3))));
  for (const overlay of overlays) {
    const separator = typeof overlay.solution === 'string' ? ':' : '.';
    fields.append('overlay', `${overlay.runId}${separator}${overlay.solution}`);
  }
  // A colon needs no escape in a fragment, and is easier to read without one.
  return fields.size === 0 ? '' : `#${fields.toString().replaceAll('%3A', ':')}`;
}

import type { RunSummary } from '../run/summary';

function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

function textOf(run: RunSummary): string {
  const texts = [run.name, run.scenario, run.notes, ...run.tags];
  // The remarks of real data name its files.
  if (run.seed === null) texts.push('RINEX', ...(run.remarks ?? []));
  texts.push(
    ...run.solutions.map(({ filter }) => filter),
    ...run.bookmarks.map(({ note }) => note),
  );
  return folded(texts.join('\n'));
}

/** A term is "run 2" or "seed 7", as the lists write them, or else any one word. A "·" is skipped. */
const TERM = /(run|seed)\s*[#=:]?\s*(\d+),?(?!\S)|[^\s·]+/g;

type Test = (run: RunSummary, text: string) => boolean;

function testOf(term: RegExpExecArray): Test {
  const [word, label, digits] = [term[0], term.at(1), term.at(2)];
  if (label === undefined) return (_, text) => text.includes(word);
  // The number must be whole, or "seed 7" would find seed 70, and every name with a 7 in it.
  const phrase = new RegExp(`\\b${label}\\W*${digits}(?!\\d)`);
  return (run, text) =>
    (label === 'run' ? run.id : run.seed) === Number(digits) || phrase.test(text);
}

/** Finds the runs that have every term of the query, whatever its case and accents. */
export function searchRuns(runs: readonly RunSummary[], query: string): RunSummary[] {
  const tests = [...folded(query).matchAll(TERM)].map(testOf);
  if (tests.length === 0) return [...runs];
  return runs.filter((run) => {
    const text = textOf(run);
    return tests.every((test) => test(run, text));
  });
}

function minErrorM({ solutions }: RunSummary): number {
  const whole = solutions.filter(({ divergedAtS }) => divergedAtS === null);
  return Math.min(
    Number.MAX_VALUE,
    ...whole.map(({ measures }) => measures.rssPositionErrorM ?? Infinity),
  );
}

const byName = new Intl.Collator(undefined, { numeric: true });

export const RUN_ORDERS = {
  newest: (a, b) => b.id - a.id,
  oldest: (a, b) => a.id - b.id,
  name: (a, b) => byName.compare(a.name, b.name),
  error: (a, b) => minErrorM(a) - minErrorM(b),
} satisfies Record<string, (a: RunSummary, b: RunSummary) => number>;

export type RunOrderName = keyof typeof RUN_ORDERS;

export function originOf({ seed }: RunSummary): string {
  return seed === null ? 'RINEX' : `seed ${seed}`;
}

import type { RunSummary } from './summary';

function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** The runs that have every word of the query, whatever its case and accents. */
export function searchRuns(runs: readonly RunSummary[], query: string): RunSummary[] {
  const words = folded(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) return [...runs];
  return runs.filter((run) => {
    const texts = [run.name, run.scenario, run.notes, ...run.tags];
    // Those of real data name its files.
    if (run.seed === null) texts.push(...(run.remarks ?? []));
    texts.push(
      ...run.solutions.map(({ filter }) => filter),
      ...run.bookmarks.map(({ note }) => note),
    );
    const haystack = folded(texts.join('\n'));
    return words.every((word) => haystack.includes(word));
  });
}

function leastErrorM({ solutions }: RunSummary): number {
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
  error: (a, b) => leastErrorM(a) - leastErrorM(b),
} satisfies Record<string, (a: RunSummary, b: RunSummary) => number>;

export type RunOrderName = keyof typeof RUN_ORDERS;

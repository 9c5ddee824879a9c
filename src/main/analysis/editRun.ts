/** Changes to the solutions of a run. Each gives a new run, or refuses with the reason. */
import { InputError, quote } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { OpenRun, RunSummary } from '@shared/run/summary';
import { baseName } from '@shared/text';
import type { ComputedSolution } from './computeRun';
import { fallbackWarnings, summarizeRun } from './summarize';

/** Wherever a solution is named, this word means the run's own truth. So no solution may have it. */
export const TRUTH = 'truth';

/** The extension of a file's format, and after it perhaps those of its compression. */
const EXTENSIONS = /(?:\.(?=\d*[a-z])[a-z\d]{1,8})?(?:\.(?:gz|z|zip))*$/i;

export type SolutionEdit =
  /** A solution that has its file's name by default gets a number after it, if that name is taken. */
  | { kind: 'add'; solution: Solution; hasDefaultName?: boolean }
  | { kind: 'remove'; name: string }
  | { kind: 'rename'; name: string; newName: string }
  /** With a name of null, errors are measured from the run's own truth again. */
  | { kind: 'reference'; name: string | null };

/** Makes the edits in turn, and measures the whole run again. */
export function editRun(open: OpenRun, edits: readonly SolutionEdit[]): OpenRun {
  const { id, createdAt, name, tags, notes, bookmarks, trial } = open.summary;
  const run = edits.reduce(withEdit, open.run);
  const kept = { id, createdAt, name, tags, notes, bookmarks, ...(trial && { trial }) };
  return { run, summary: { ...kept, ...summarizeRun(run) } };
}

/** A new solution changes the errors of no other, so this saves measuring those again. */
export function addMeasuredSolutions(
  { run, summary }: OpenRun,
  added: ComputedSolution[],
): OpenRun {
  const warnings = added.flatMap(({ solution }) => fallbackWarnings(solution));
  return {
    run: added.map(({ solution }) => solution).reduce(withSolution, run),
    summary: {
      ...summary,
      ...(warnings.length > 0 && { warnings: [...(summary.warnings ?? []), ...warnings] }),
      solutions: [...summary.solutions, ...added.map((each) => each.summary)],
    },
  };
}

function withEdit(run: Run, edit: SolutionEdit): Run {
  switch (edit.kind) {
    case 'add':
      return withSolution(
        run,
        edit.hasDefaultName ? withFreeName(run, edit.solution) : edit.solution,
      );
    case 'remove':
      return withoutSolution(run, edit.name);
    case 'rename':
      return withNewName(run, edit.name, edit.newName);
    case 'reference':
      return withReference(run, edit.name);
  }
}

function withSolution(run: Run, solution: Solution): Run {
  checkNameIsFree(namesOf(run), solution.name);
  const solutions = [...run.solutions, solution];
  checkSolutionSizes(solutions.map(({ timeS }) => timeS.length));
  return { ...run, solutions };
}

function withFreeName(run: Run, solution: Solution): Solution {
  const { source } = solution;
  if (source.kind !== 'import') return solution;
  return { ...solution, name: defaultSolutionName(source.file, namesOf(run)) };
}

function withoutSolution(run: Run, name: string): Run {
  const removed = solutionNamed(run, name);
  if (run.solutions.length === 1) {
    throw new InputError(`${quote(name)} is the run’s only solution, and a run must keep one`);
  }
  const rest = { ...run, solutions: run.solutions.filter((each) => each !== removed) };
  return name === run.referenceSolution ? withReference(rest, null) : rest;
}

function withNewName(run: Run, name: string, askedName: string): Run {
  const renamed = solutionNamed(run, name);
  if (renamed.source.kind === 'filter') {
    throw new InputError(
      `${quote(name)} is a filter, whose name says how it was run; only an imported solution can be renamed`,
    );
  }
  const otherNames = namesOf(run).filter((each) => each !== name);
  const newName = parseSolutionName(askedName, otherNames);
  const solutions = run.solutions.map((each) =>
    each === renamed ? { ...each, name: newName } : each,
  );
  return {
    ...run,
    solutions,
    ...(name === run.referenceSolution && { referenceSolution: newName }),
  };
}

function withReference(run: Run, name: string | null): Run {
  const changed = { ...run };
  if (name === null || name === TRUTH) delete changed.referenceSolution;
  else changed.referenceSolution = solutionNamed(run, name).name;
  return changed;
}

function namesOf({ solutions }: Run): string[] {
  return solutions.map(({ name }) => name);
}

function solutionNamed(run: Run, name: string): Solution {
  const solution = run.solutions.find((each) => each.name === name);
  if (solution) return solution;
  const names = namesOf(run).map((each) => JSON.stringify(each));
  throw new InputError(`the run has no solution ${quote(name)}; it has ${listed(names, 'and')}`);
}

/** Checks a name that the user gave to a solution, and gives it without spaces at its ends. */
export function parseSolutionName(text: string, takenNames: readonly string[]): string {
  const name = parseInput(nameSchema, text, 'a solution’s name');
  if (name === TRUTH) {
    throw new InputError(
      `a solution cannot be named "${TRUTH}", which means the run’s own truth; choose another name`,
    );
  }
  checkNameIsFree(takenNames, name);
  return name;
}

function checkNameIsFree(takenNames: readonly string[], name: string): void {
  if (!takenNames.includes(name)) return;
  throw new InputError(`the run already has a solution named ${quote(name)}; choose another name`);
}

/**
 * The file's name without its folder and extensions, with a number after it if that name is taken.
 */
export function defaultSolutionName(fileName: string, takenNames: readonly string[]): string {
  const stem = baseName(fileName).replace(EXTENSIONS, '').trim() || 'solution';
  let name = stem;
  for (let count = 2; name === TRUTH || takenNames.includes(name); count++) {
    const suffix = ` ${count}`;
    name = stem.slice(0, LIMITS.nameLength - suffix.length).toWellFormed() + suffix;
  }
  return name;
}

/** Refuses filters that a run already has or has no room for. It needs only the run's summary. */
export function checkAddedFilters(
  { id, solutions, epochs }: RunSummary,
  filters: readonly string[],
): void {
  const repeated = solutions.find(({ filter }) => filters.includes(filter));
  if (repeated?.imported) {
    throw new InputError(
      `run ${id} has an imported solution named ${repeated.filter}; rename that to add the filter`,
    );
  }
  if (repeated) {
    throw new InputError(`run ${id} already has ${repeated.filter}; choose another filter`);
  }
  checkSolutionSizes([
    ...solutions.map(({ imported }) => imported?.epochs ?? epochs),
    ...filters.map(() => epochs),
  ]);
}

function checkSolutionSizes(epochCounts: number[]): void {
  const { filtersPerRun, solutionEpochs } = LIMITS;
  if (epochCounts.length > filtersPerRun) {
    throw new InputError(
      `a run takes at most ${filtersPerRun} solutions, and this would have ${epochCounts.length}; remove some first`,
    );
  }
  const total = epochCounts.reduce((sum, count) => sum + count, 0);
  if (total > solutionEpochs) {
    throw new InputError(
      `the solutions of a run may have ${solutionEpochs} epochs in all, and these would have ${total}; remove some first`,
    );
  }
}

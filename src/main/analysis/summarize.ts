/** The summary of a run and of each of its solutions, as the commands print them. */
import { counted } from '@shared/format';
import { poorGeometryIntervals } from '@shared/insight/geometry';
import { exclusionsOf } from '@shared/insight/rejections';
import { floorIndex, orNull } from '@shared/numbers';
import { channelOf } from '@shared/run/channels';
import {
  estimationErrors,
  referenceTrackFor,
  scatterOf,
  type EstimationErrors,
} from '@shared/run/estimationErrors';
import { validPseudorangeCounts } from '@shared/run/receiver';
import { remarksOnRun } from '@shared/run/remarks';
import { maskDegOf, referenceOf, roverOf, type Run } from '@shared/run/run';
import {
  FixStatus,
  NoFix,
  Usage,
  type Solution,
  type SolutionWithoutStatus,
} from '@shared/run/solution';
import type { RunAnalysis, SolutionSummary, StudyMeasures } from '@shared/run/summary';
import { trackAt } from '@shared/run/trajectory';
import { flownScenarioWarnings, outcomeOf } from '@shared/scenario/warnings';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { accuracyMeasures, rmsError, studyMeasures, type EpochSpan } from './measures';
import { wrongTruthWarnings } from './truth';

type MeasuredRun = Pick<Run, 'timeS' | 'receivers' | 'knownEvents' | 'referenceSolution'>;

export function summarizeRun(run: Run): RunAnalysis {
  const { timeS, startUtc, sky, referenceSolution } = run;
  const { name, scenario, notes } = run.provenance;
  // Release 1.0.0 may have stored the warning of a wrong truth among the notes.
  const warnings = [
    ...new Set([
      ...fewFixesWarnings(run),
      ...wrongTruthWarnings(run),
      ...notes,
      ...scenarioWarningsOf(run),
      ...run.solutions.flatMap(fallbackWarnings),
    ]),
  ];
  const needsRemarks = (startUtc ?? scenario?.source ?? referenceSolution) !== undefined;
  return {
    scenario: name,
    seed: scenario?.seed ?? null,
    epochs: timeS.length,
    durationS: timeS[timeS.length - 1] - timeS[0],
    ...(startUtc && { startUtc }),
    ...(needsRemarks && { remarks: remarksOnRun(run) }),
    ...((!scenario || referenceSolution !== undefined) && {
      truthEpochs: countReferenceEpochs(run),
    }),
    ...(referenceSolution !== undefined && { reference: referenceSolution }),
    ...((!scenario || warnings.length > 0) && { warnings }),
    poorGeometry: sky ? poorGeometryIntervals(timeS, sky.geometry.gdop) : [],
    solutions: run.solutions.map((solution) => summarizeSolution(run, solution)),
  };
}

function countReferenceEpochs(run: Run): number {
  const reference = referenceOf(run);
  return reference ? countFinite(trackAt(run.earth, reference, run.timeS).latRad) : 0;
}

function countFinite(values: Float64Array): number {
  return values.reduce((count, value) => count + Number(Number.isFinite(value)), 0);
}

function fewFixesWarnings({ sky, timeS }: Run): string[] {
  if (!sky) return [];
  const fixes = countFinite(sky.geometry.gdop);
  if (2 * fixes >= timeS.length) return [];
  const share =
    fixes === 0
      ? 'No epoch has'
      : `Only ${fixes} of the ${timeS.length} epochs ${fixes === 1 ? 'has' : 'have'}`;
  return [
    `${share} enough satellites above the mask of ${maskDegOf(sky)}° for a fix. ` +
      'Without one, a filter’s position rests on its prediction.',
  ];
}

function scenarioWarningsOf({ provenance: { scenario }, path, knownEvents }: Run): string[] {
  if (!scenario || !knownEvents) return [];
  return flownScenarioWarnings(scenario, outcomeOf({ ...path, ...knownEvents }));
}

export function fallbackWarnings(solution: Solution): string[] {
  const unsmoothed = channelOf(solution, 'unsmoothed');
  if (!unsmoothed) return [];
  const epochs = counted(unsmoothed.values.filter((each) => each === 1).length, 'epoch');
  return [
    `The second pass of ${solution.name} diverged, so it gives imm’s estimates at ${epochs}.`,
  ];
}

/** A solution is measured at its own epochs, with the reference interpolated to them. */
export function summarizeSolution(run: Run, solution: Solution): SolutionSummary {
  const { source, timeS, track, status, positionCovarianceM2 } = solution;
  const errors = estimationErrors(run.earth, referenceTrackFor(run, solution), track);
  const { measures, phases, ...outcome } = summarizeWith(run, solution, errors, (span) =>
    accuracyMeasures(span, errors.positionM, positionCovarianceM2),
  );
  const isRealWithReference = !run.provenance.scenario && referenceOf(run) !== undefined;
  return {
    ...outcome,
    ...(source.kind === 'import' && {
      imported: {
        file: source.file,
        format: source.format,
        notes: source.notes,
        epochs: timeS.length,
      },
      epochsWithoutFix: status.filter((each) => each === FixStatus.none).length,
    }),
    comparedEpochs: countFinite(errors.positionM.north),
    ...(isRealWithReference && { horizontalErrorM: measures.horizontalRmsM }),
    ...(run.isStation && { scatterM: scatterRmsM(run, solution) }),
    measures,
    phases,
  };
}

/**
 * What an experiment keeps of a solution. It has only the study's measures, which need no sorting.
 */
export type TrialSummary = MeasuredSolution<StudyMeasures>;

export function summarizeTrial(
  run: MeasuredRun,
  solution: SolutionWithoutStatus,
  errors: EstimationErrors,
): TrialSummary {
  return summarizeWith(run, solution, errors, () => ({}));
}

type MeasuredSolution<Measures> = Omit<SolutionSummary, 'measures' | 'phases'> & {
  measures: Measures;
  phases: { endS: number; measures: Measures }[];
};

/** A solution that diverged is measured up to that time, and its later phases have no measures. */
function summarizeWith<More extends object>(
  run: MeasuredRun,
  solution: SolutionWithoutStatus,
  errors: EstimationErrors,
  moreMeasures: (span: EpochSpan) => More,
): MeasuredSolution<StudyMeasures & More> {
  const { name, timeS, divergence, noFix, innovations } = solution;
  const rover = innovations && roverOf(run);
  // A chosen reference may have ended before the rover's last cycle.
  const roverOfCycles = run.referenceSolution === undefined ? rover : undefined;
  const solvedEpochs = divergence ? floorIndex(timeS, divergence.timeS) : timeS.length;
  const measure = (first: number, end: number): StudyMeasures & More => {
    const span = { first: Math.min(first, solvedEpochs), end: Math.min(end, solvedEpochs) };
    return { ...studyMeasures(span, errors, solution, roverOfCycles), ...moreMeasures(span) };
  };

  const lastS = run.timeS[run.timeS.length - 1];
  const innerEndsS = (run.knownEvents?.phaseEndsS ?? []).filter((endS) => endS < lastS);
  const epochsUpTo = (endS: number): number => (endS < timeS[0] ? 0 : floorIndex(timeS, endS) + 1);
  const bounds = [0, ...innerEndsS.map(epochsUpTo), timeS.length];
  const rejected = countRejections(solution);
  return {
    filter: name,
    divergedAtS: divergence?.timeS ?? null,
    divergenceReason: divergence?.reason ?? null,
    ...(noFix && { epochsWithoutFix: noFix.filter((code) => code !== NoFix.none).length }),
    ...(rover &&
      rejected > 0 && {
        rejections: { count: rejected, suspects: exclusionsOf(rover, innovations) },
      }),
    measures: measure(0, timeS.length),
    phases: [...innerEndsS, lastS].map((endS, i) => ({
      endS,
      measures: measure(bounds[i], bounds[i + 1]),
    })),
  };
}

function countRejections({ innovations }: Pick<Solution, 'innovations'>): number {
  if (!innovations) return 0;
  const { pseudorange, pseudorangeRate, altitude, turnRate } = innovations;
  let count = 0;
  for (const columns of [pseudorange, pseudorangeRate, altitude, turnRate]) {
    // `includes` is quicker than counting, and most solutions reject nothing.
    if (!columns?.usage.includes(Usage.rejected)) continue;
    count += columns.usage.filter((usage) => usage === Usage.rejected).length;
  }
  return count;
}

/** One fix has no scatter, however many epochs a filter carries it through. */
function scatterRmsM(run: Run, { track, timeS, innovations }: Solution): number | null {
  const rover = innovations && roverOf(run);
  if (rover) {
    const counts = validPseudorangeCounts(rover.observations);
    if (counts.filter((count) => count >= FIX_UNKNOWNS).length < 2) return null;
  }
  return orNull(rmsError(scatterOf(run.earth, track), { first: 0, end: timeS.length }));
}

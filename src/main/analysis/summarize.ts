import { counted } from '@shared/format';
import { floorIndex } from '@shared/numbers';
import { estimationErrors, scatterOf, unknownStates } from '@shared/run/estimationErrors';
import type { Recording } from '@shared/run/receiver';
import { factsOf, type Origin, type Run } from '@shared/run/run';
import { Usage, NoFix, unsmoothedOf, type Solution } from '@shared/run/solution';
import type { Measures, RunAnalysis, SolutionSummary } from '@shared/run/summary';
import { poorGeometryIntervals } from '@shared/insight/geometry';
import { suspectsOf } from '@shared/insight/rejections';
import { remarksOnRun } from '@shared/run/remarks';
import { runWarnings } from '@shared/scenario/warnings';
import { FIX_UNKNOWNS } from '../gnss/lineFit';
import { measuresOver, rmsOf } from './measures';
import { soundRangeCounts } from '../preprocess/notes';

export function summarizeRun(run: Run): RunAnalysis {
  const { timeS } = run.recording;
  const { name, startUtc } = factsOf(run);
  const warnings = [
    ...fewFixesWarnings(run),
    ...(run.observation?.notes ?? []),
    ...runWarnings(run),
    ...run.solutions.flatMap(fallbackWarnings),
  ];
  return {
    scenario: name,
    seed: run.scenario?.seed ?? null,
    epochs: timeS.length,
    durationS: timeS[timeS.length - 1] - timeS[0],
    ...(startUtc && { startUtc }),
    ...((startUtc ?? run.scenario?.source) && { remarks: remarksOnRun(run) }),
    ...(run.observation && {
      truthEpochs: run.truth?.states.latRad.filter(Number.isFinite).length ?? 0,
    }),
    ...((run.observation !== undefined || warnings.length > 0) && { warnings }),
    poorGeometry: poorGeometryIntervals(timeS, run.geometry.gdop),
    solutions: run.solutions.map((solution) => summarizeSolution(run, solution)),
  };
}

function fewFixesWarnings(run: Run): string[] {
  const { gdop } = run.geometry;
  const fixes = gdop.filter(Number.isFinite).length;
  if (2 * fixes >= gdop.length) return [];
  const share =
    fixes === 0
      ? 'No epoch has'
      : `Only ${fixes} of the ${gdop.length} epochs ${fixes === 1 ? 'has' : 'have'}`;
  return [
    `${share} enough satellites above the mask of ${factsOf(run).maskDeg}° for a fix. ` +
      'Without one, a filter’s position rests on its prediction.',
  ];
}

/** One fix has no scatter, however many epochs a filter carries it through. */
function scatterRmsM({ earth, measurements }: Recording, { states }: Solution): number | null {
  const fixes = soundRangeCounts(measurements).filter((count) => count >= FIX_UNKNOWNS).length;
  return fixes < 2 ? null : rmsOf(Object.values(scatterOf(earth, states)));
}

function fallbackWarnings(solution: Solution): string[] {
  const unsmoothed = unsmoothedOf(solution);
  if (!unsmoothed) return [];
  const epochs = counted(unsmoothed.filter((each) => each === 1).length, 'epoch');
  return [
    `The second pass of ${solution.filter} diverged, so it gives imm’s estimates at ${epochs}.`,
  ];
}

/** A solution that diverged is measured up to that time; later phases have no measures. */
export function summarizeSolution(
  { scenario, observation, recording, truth }: Origin & Pick<Run, 'recording'>,
  solution: Solution,
  errors = estimationErrors(
    recording.earth,
    truth?.states ?? unknownStates(recording.timeS.length),
    solution.states,
  ),
): SolutionSummary {
  const { timeS, measurements } = recording;
  const { filter, divergence, noFix, residuals } = solution;
  const rejected = residuals.fate.filter((fate) => fate === Usage.rejected).length;
  const solvedEpochs = divergence ? floorIndex(timeS, divergence.timeS) : timeS.length;
  const measure = (first: number, end: number): Measures => {
    const span = { first: Math.min(first, solvedEpochs), end: Math.min(end, solvedEpochs) };
    return measuresOver(span, errors, solution, measurements);
  };

  const lastS = timeS[timeS.length - 1];
  const phaseEndsS = [...(scenario?.phaseEndsS ?? []).filter((endS) => endS < lastS), lastS];
  const bounds = [0, ...phaseEndsS.map((endS) => floorIndex(timeS, endS) + 1)];
  return {
    filter,
    divergedAtS: divergence?.timeS ?? null,
    divergenceReason: divergence?.reason ?? null,
    ...(noFix && { epochsWithoutFix: noFix.filter((code) => code !== NoFix.none).length }),
    ...(rejected > 0 && {
      rejections: { count: rejected, suspects: suspectsOf(recording, residuals) },
    }),
    ...(observation &&
      truth && { horizontalErrorM: rmsOf([errors.positionM.north, errors.positionM.east]) }),
    ...(observation?.isStation && {
      scatterM: scatterRmsM(recording, solution),
    }),
    measures: measure(0, timeS.length),
    phases: phaseEndsS.map((endS, i) => ({ endS, measures: measure(bounds[i], bounds[i + 1]) })),
  };
}

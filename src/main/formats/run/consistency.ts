/**
 * Checks that the tables of a run fit one another, which no schema can say. Code that shows a run
 * relies on all of this, and a file may have been made by anyone.
 */
import { LIMITS } from '@shared/limits';
import { ObservationStatus, satelliteIdsOf, type Receiver } from '@shared/run/receiver';
import { roverOf, type Run } from '@shared/run/run';
import { FixStatus, NoFix, Usage, type Solution } from '@shared/run/solution';
import type { Trajectory } from '@shared/run/trajectory';
import type { OrbitSamples } from '@shared/sky/sky';

/** Each check is listed under what is wrong if it fails, and may rely on those before it. */
type Checks = Record<string, () => boolean>;

/** What an analysis of either format says of the run's tables. */
interface Outline {
  epochs: number;
  durationS: number;
  reference?: string;
  solutions: { filter: string; imported?: { epochs: number } }[];
}

export function firstFailure(checks: Checks): string | undefined {
  return Object.keys(checks).find((problem) => !checks[problem]());
}

/** Each group is a list or a record of columns. A group or a column that is missing passes. */
export function haveLength(length: number, ...groups: (object | undefined)[]): boolean {
  return groups
    .flatMap((group) => Object.values(group ?? {}) as (ArrayLike<number> | undefined)[])
    .every((column) => column === undefined || column.length === length);
}

function rises(values: ArrayLike<number>, mayRepeat = false): boolean {
  for (let i = 1; i < values.length; i++) {
    if (!(values[i] > values[i - 1] || (mayRepeat && values[i] === values[i - 1]))) return false;
  }
  return Number.isFinite(values[0]) && Number.isFinite(values[values.length - 1]);
}

export function risesFromZero(values: ArrayLike<number>, mayRepeat = false): boolean {
  return values[0] === 0 && rises(values, mayRepeat);
}

function areCodesOf(
  codes: Record<string, number>,
  ...columns: (Uint8Array | undefined)[]
): boolean {
  const max = Math.max(...Object.values(codes));
  return columns.every((column) => column?.every((code) => code <= max) ?? true);
}

function areDistinct(names: string[]): boolean {
  return new Set(names).size === names.length;
}

/** Says what does not fit together in a run, if anything. */
export function inconsistencyOf(run: Run, analysis: Outline): string | undefined {
  const parts = [
    runChecks(run),
    ...run.receivers.map((receiver) => receiverChecks(receiver, run)),
    ...run.solutions.map((solution) => solutionChecks(solution, run)),
    analysisChecks(analysis, run),
  ];
  return parts.reduce<string | undefined>((found, part) => found ?? firstFailure(part), undefined);
}

function runChecks(run: Run): Checks {
  const { timeS, path, truth, sky, solutions } = run;
  const trajectories = [path, ...(truth ? [truth] : []), ...solutions];
  const solutionRows = solutions.reduce((sum, each) => sum + each.timeS.length, 0);
  return {
    'its times do not rise from 0': () => timeS.length <= LIMITS.epochs && risesFromZero(timeS),
    'it has too many rows': () =>
      solutionRows <= LIMITS.solutionEpochs && (truth?.timeS.length ?? 0) <= LIMITS.trackFixes,
    'the times of a solution or of its truth do not rise': () =>
      trajectories.every((each) => rises(each.timeS)),
    'its columns differ in length': () =>
      trajectories.every(hasWholeColumns) &&
      haveLength(timeS.length, sky?.geometry) &&
      (truth?.isSurveyedPoint !== true || truth.timeS.length === 1),
    'it has too many channels': () =>
      trajectories.every(({ channels }) => channels.length <= LIMITS.channels),
    'two of its channels have one id': () =>
      trajectories.every(({ channels }) => areDistinct(channels.map(({ id }) => id))),
    'its path is not on its epochs': () => path.timeS === timeS,
    'its path or its orbits have gaps': () =>
      [path.track, ...orbitTablesOf(run)]
        .flatMap((table) => Object.values<Float64Array>(table))
        .every((column) => column.every(Number.isFinite)),
    'its orbits do not fit its satellites': () => {
      const tables = orbitTablesOf(run);
      const samples = tables.at(0)?.xM.length ?? 0;
      return (!sky && tables.length === 0) || (samples >= 2 && haveLength(samples, ...tables));
    },
    'two of its receivers have one role': () => areDistinct(run.receivers.map(({ role }) => role)),
    'two of its solutions have one name': () => areDistinct(solutions.map(({ name }) => name)),
  };
}

function hasWholeColumns({ timeS, track, attitude, channels }: Trajectory): boolean {
  const channelColumns = channels.flatMap(({ values, sigmas }) => [values, sigmas]);
  return haveLength(timeS.length, track, attitude, channelColumns);
}

function orbitTablesOf({ sky, receivers }: Run): OrbitSamples[] {
  const almanac = receivers.flatMap(({ orbits }) =>
    orbits.kind === 'almanac' ? orbits.satellites : [],
  );
  return [
    ...(sky?.satellites.map(({ samples }) => samples) ?? []),
    ...almanac.flatMap(({ orbit }) => (orbit.kind === 'tabulated' ? orbit.samples : [])),
  ];
}

function receiverChecks(receiver: Receiver, run: Run): Checks {
  const { timeS, signals, observations, corrections, orbits } = receiver;
  const { firstOfEpoch, ...byRow } = observations;
  const rows = observations.signal.length;
  const idsOf = (satellites: { id: string }[]): string => satellites.map(({ id }) => id).join();
  return {
    'its measurements do not fit its epochs': () =>
      (timeS === run.timeS || (receiver.role === 'base' && rises(timeS))) &&
      timeS.length <= LIMITS.epochs &&
      firstOfEpoch.length === timeS.length + 1 &&
      risesFromZero(firstOfEpoch, true) &&
      firstOfEpoch.at(-1) === rows,
    'its columns differ in length': () =>
      haveLength(rows, byRow, corrections.pseudorangeM, [corrections.pseudorangeRateMps]) &&
      haveLength(rows, receiver.errorSigmas, orbits.kind === 'almanac' ? {} : orbits.states) &&
      haveLength(timeS.length, [receiver.altitudeM, receiver.turnRateRadps]),
    'its restarts do not fit its epochs': () =>
      risesFromZero([0, ...receiver.restarts.map(({ epoch }) => epoch), timeS.length]),
    'a measurement has no satellite': () =>
      observations.signal.every((signal) => signal >= 0 && signal < signals.length),
    'a measurement has an unknown status': () =>
      areCodesOf(ObservationStatus, observations.status, observations.rateStatus),
    'its orbits do not fit its satellites': () =>
      orbits.kind !== 'almanac' ||
      (idsOf(orbits.satellites) === satelliteIdsOf(receiver).join() &&
        (!run.sky || idsOf(run.sky.satellites) === idsOf(orbits.satellites))),
    'a satellite that was tracked has no clock': () =>
      orbits.kind !== 'almanac' ||
      [...new Set(observations.signal)].every((signal) =>
        orbits.satellites.some(
          ({ id, clockFits }) => id === signals[signal].satellite && clockFits.length > 0,
        ),
      ),
  };
}

function solutionChecks(solution: Solution, run: Run): Checks {
  const { timeS, status, noFix, innovations } = solution;
  const { pseudorange, pseudorangeRate, altitude, turnRate } = innovations ?? {};
  const usages = [pseudorange, pseudorangeRate, altitude, turnRate].map((each) => each?.usage);
  const rover = roverOf(run);
  return {
    'its columns differ in length': () =>
      haveLength(timeS.length, solution.positionCovarianceM2, solution.velocityCovarianceM2ps2) &&
      haveLength(timeS.length, [status, noFix], altitude, turnRate) &&
      haveLength(rover?.observations.signal.length ?? 0, pseudorange, pseudorangeRate),
    'a solution has innovations of measurements that the run lacks': () =>
      !innovations ||
      (rover?.timeS === timeS &&
        !altitude === !rover.altitudeM &&
        !turnRate === !rover.turnRateRadps),
    'a solution has an unknown status': () =>
      areCodesOf(FixStatus, status) && areCodesOf(NoFix, noFix),
    'a measurement has an unknown usage': () => areCodesOf(Usage, ...usages),
  };
}

function analysisChecks(analysis: Outline, { timeS, solutions }: Run): Checks {
  const describes = ({ filter, imported }: Outline['solutions'][number], i: number): boolean =>
    filter === solutions[i].name &&
    imported?.epochs ===
      (solutions[i].source.kind === 'import' ? solutions[i].timeS.length : undefined);
  return {
    'its summary is of another run': () =>
      analysis.epochs === timeS.length &&
      analysis.durationS === timeS.at(-1) &&
      analysis.solutions.length === solutions.length &&
      analysis.solutions.every(describes),
    'its reference is none of its solutions': () =>
      analysis.reference === undefined || solutions.some(({ name }) => name === analysis.reference),
  };
}

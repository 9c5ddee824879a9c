import { seaLevelHeightM } from '../geodesy/geoid';
import {
  estimationErrors,
  lengthAt,
  NED_AXES,
  type NedAxis,
  type NedColumns,
} from '../run/estimationErrors';
import { hasReference, type ShownSolution } from '../view/shownSolution';
import type { States } from '../geodesy/track';
import { categoryColor } from '../view/colors';
import type { Plot, PlotSubject, Series } from './plot';
import { AXIS_TITLES, bandOf, lineOf } from './solutionSeries';

/** How far each solution is from the truth, in three dimensions. */
export function errorSizePlot({ solutions }: PlotSubject): Plot {
  const series = solutions.filter(hasReference).map((shown) => lineOf(shown, errorSizesM(shown)));
  return { title: 'Position error', unit: 'm', isFromZero: true, series };
}

export function errorSizesM({ errors: { positionM } }: ShownSolution): Float64Array {
  return positionM.north.map((_, epoch) => lengthAt(positionM, epoch));
}

/** Each solution's error inside its band of ±2σ. */
export function errorPlot(
  { solutions }: PlotSubject,
  kind: 'position' | 'velocity',
  axis: NedAxis,
): Plot {
  const isPosition = kind === 'position';
  const series = solutions.filter(hasReference).flatMap((shown): Series[] => {
    const { solution, errors } = shown;
    const covariance = isPosition
      ? solution.positionCovarianceM2
      : solution.velocityCovarianceM2ps2;
    return [
      lineOf(shown, (isPosition ? errors.positionM : errors.velocityMps)[axis]),
      bandOf(shown, covariance, axis),
    ];
  });
  const title = `${AXIS_TITLES[axis]} ${isPosition ? 'error' : 'velocity error'}`;
  return { title, unit: isPosition ? 'm' : 'm/s', series };
}

/** A quantity as it was, where that is known, and as each solution estimated it. */
export function statePlot(
  { run, solutions }: PlotSubject,
  title: string,
  unit: string,
  read: (states: States) => Float64Array,
): Plot {
  const truthOf = (states: States | undefined, look: Omit<Series, 'values'>): Series[] => {
    const values = states && read(states);
    return values?.some(Number.isFinite) ? [{ ...look, values }] : [];
  };
  const estimates = solutions.flatMap((shown): Series[] => {
    const { label, color, source, solution, truth } = shown;
    const estimate = lineOf(shown, read(solution.states));
    if (source === run) return [estimate];
    return [estimate, ...truthOf(truth, { label: `${label} true`, color, style: 'dashed' })];
  });
  const truth = truthOf(run.truth?.states, { label: 'true', color: 'text', style: 'line' });
  return { title, unit, series: [...truth, ...estimates] };
}

export function seaLevelHeightPlot(subject: PlotSubject): Plot {
  return statePlot(subject, 'Height above sea level', 'm', (states) =>
    states.heightM.map((_, epoch) => seaLevelHeightM(states, epoch, subject.geoid)),
  );
}

export function groundSpeedMps({ velocityNorthMps, velocityEastMps }: States): Float64Array {
  return velocityNorthMps.map((northMps, epoch) => Math.hypot(northMps, velocityEastMps[epoch]));
}

/** Each solution minus the first. */
export function differencePlots({ solutions }: Pick<PlotSubject, 'solutions'>): Plot[] {
  return solutions.slice(1).map((shown) => {
    const gapsM = differenceM(shown, solutions[0]);
    return {
      title: `${shown.label} minus ${solutions[0].label}`,
      unit: 'm',
      series: NED_AXES.map((axis, index) => ({
        label: axis,
        color: categoryColor(index),
        style: 'line',
        values: gapsM[axis],
      })),
    };
  });
}

/** Of the errors, as two runs may go different ways. Of the places, where that needs no truth. */
function differenceM(shown: ShownSolution, first: ShownSolution): NedColumns {
  const { source } = first;
  const isOneRealRun = shown.source === source && source.observation !== undefined;
  if (isOneRealRun || !hasReference(shown) || !hasReference(first)) {
    return estimationErrors(source.recording.earth, first.solution.states, shown.solution.states)
      .positionM;
  }
  const along = (axis: NedAxis): Float64Array =>
    shown.errors.positionM[axis].map(
      (errorM, epoch) => errorM - first.errors.positionM[axis][epoch],
    );
  return { north: along('north'), east: along('east'), down: along('down') };
}

import { nearestIndex } from '../numbers';
import { emptyColumn } from '../columns';
import { MeasurementKind, NO_SATELLITE } from '../run/receiver';
import { hasAltimeter, type Run } from '../run/run';
import type { ShownSolution } from '../view/shownSolution';
import { Usage } from '../run/solution';
import { toDegrees } from '../units';
import type { SeriesColor } from '../view/colors';
import type { Plot, PlotSubject, Series } from './plot';
import { seenSatellites } from './skyPlots';

/** Each residual goes once, to the nearest epoch on show: an overlay's slots may fall elsewhere. */
function residualsOf(
  { recording }: Run,
  shown: ShownSolution,
  kind: number,
  isWanted: (index: number) => boolean,
): Float64Array {
  const { timeS, measurements } = shown.source.recording;
  const values = emptyColumn(recording.timeS.length);
  const endS = recording.timeS[values.length - 1];
  for (let epoch = 0; timeS[epoch] <= endS; epoch++) {
    for (let i = measurements.firstOfEpoch[epoch]; i < measurements.firstOfEpoch[epoch + 1]; i++) {
      if (measurements.kind[i] !== kind || !isWanted(i)) continue;
      values[nearestIndex(recording.timeS, timeS[epoch])] = shown.solution.residuals.value[i];
    }
  }
  return kind === MeasurementKind.turnRate ? values.map(toDegrees) : values;
}

function acceptedOf(run: Run, shown: ShownSolution, kind: number, satellite: number): Float64Array {
  const { measurements } = shown.source.recording;
  const { fate } = shown.solution.residuals;
  const isWanted = (index: number): boolean =>
    measurements.satellite[index] === satellite && fate[index] !== Usage.rejected;
  return residualsOf(run, shown, kind, isWanted);
}

/** No series, if none was rejected. */
function rejectedOf(
  run: Run,
  shown: ShownSolution,
  kind: number,
  look: { label: string; color: SeriesColor },
): Series[] {
  const { fate } = shown.solution.residuals;
  const values = residualsOf(run, shown, kind, (index) => fate[index] === Usage.rejected);
  return values.some(Number.isFinite) ? [{ ...look, style: 'crosses', values }] : [];
}

export function satelliteResidualPlots(
  { run, solutions }: PlotSubject,
  kindName: 'range' | 'rangeRate',
): Plot[] {
  const kind = MeasurementKind[kindName];
  const measuring = solutions.filter(({ source }) =>
    source.recording.measurements.kind.includes(kind),
  );
  return measuring.map((shown) => {
    const ids = shown.source.recording.satellites.map(({ id }) => id);
    const accepted = seenSatellites(shown.source).map(({ id, color }): Series => ({
      label: id,
      color,
      style: 'points',
      values: acceptedOf(run, shown, kind, ids.indexOf(id)),
    }));
    return {
      title: `${kindName === 'range' ? 'Range' : 'Range-rate'} residuals of ${shown.label}`,
      unit: kindName === 'range' ? 'm' : 'm/s',
      series: [...accepted, ...rejectedOf(run, shown, kind, { label: 'rejected', color: 'text' })],
    };
  });
}

function sensorSeries(run: Run, shown: ShownSolution, kind: number): Series[] {
  const { label, color } = shown;
  return [
    { label, color, style: 'points', values: acceptedOf(run, shown, kind, NO_SATELLITE) },
    ...rejectedOf(run, shown, kind, { label: `${label} rejected`, color }),
  ];
}

export function altimeterResidualPlot({ run, solutions }: PlotSubject): Plot {
  const series = solutions
    .filter(({ source }) => hasAltimeter(source))
    .flatMap((shown) => sensorSeries(run, shown, MeasurementKind.altitude));
  return { title: 'Altimeter residuals', unit: 'm', series };
}

/** None, unless a gyro is fitted and a solution reads it. */
export function gyroResidualPlots({ run, solutions }: PlotSubject): Plot[] {
  const series = solutions
    .flatMap((shown) => sensorSeries(run, shown, MeasurementKind.turnRate))
    .filter(({ values }) => values.some(Number.isFinite));
  return series.length > 0 ? [{ title: 'Gyro residuals', unit: '°/s', series }] : [];
}

import { inViewAt, skyTracksOf } from '../insight/skyView';
import { emptyColumn } from '../run/columns';
import { factsOf, type Run } from '../run/run';
import { toDegrees } from '../units';
import { categoryColor, type SeriesColor } from './colors';
import type { Plot, PlotSubject, Series } from './plot';

export interface SeenSatellite {
  /** Its index in the sky, which for real data is not that in the recording. */
  satellite: number;
  id: string;
  color: SeriesColor;
  elevationRad: Float64Array;
}

/** The satellites that are ever in view, each with the colour that it has in every panel. */
export function seenSatellites(run: Run): SeenSatellite[] {
  return skyTracksOf(run)
    .map(({ id, elevationRad }, satellite) => ({ satellite, id, elevationRad }))
    .filter(({ elevationRad }) => elevationRad.some((angleRad) => angleRad >= run.sky.maskRad))
    .map((seen, index) => ({ ...seen, color: categoryColor(index) }));
}

export function dopPlot({ run: { geometry }, poorGdop, whatIfGdop }: PlotSubject): Plot {
  const parts = {
    north: geometry.northDop,
    east: geometry.eastDop,
    down: geometry.downDop,
    clock: geometry.clockDop,
  };
  const series: Series[] = [
    { label: 'GDOP', color: 'text', style: 'line', values: geometry.gdop },
    ...Object.entries(parts).map(([label, values], index): Series => ({
      label,
      color: categoryColor(index),
      style: 'line',
      values,
    })),
  ];
  if (whatIfGdop) {
    series.push({ label: 'what-if GDOP', color: 'poor', style: 'dashed', values: whatIfGdop });
  }
  return {
    title: 'DOP',
    unit: '',
    isLogarithmic: true,
    isUnboundedInGaps: true,
    series,
    limits: { label: 'poor', values: [poorGdop] },
  };
}

export function elevationPlot({ run }: PlotSubject): Plot {
  const series = seenSatellites(run).map(({ id, color, elevationRad }): Series => ({
    label: id,
    color,
    style: 'line',
    values: elevationRad.map((angleRad) => (angleRad < 0 ? NaN : toDegrees(angleRad))),
  }));
  return {
    title: 'Elevation',
    unit: '°',
    series,
    limits: { label: 'mask', values: [factsOf(run).maskDeg] },
  };
}

export function visibilityPlot({ run }: PlotSubject): Plot {
  const { timeS } = run.recording;
  const marks = run.sky.satellites.map(() => emptyColumn(timeS.length));
  timeS.forEach((_, epoch) => {
    for (const { satellite } of inViewAt(run, epoch)) marks[satellite][epoch] = 1;
  });
  const series = seenSatellites(run).map(({ id, color, satellite }, index, all): Series => ({
    label: id,
    color,
    style: 'bar',
    values: marks[satellite].map((mark) => mark * (all.length - index)),
  }));
  return { title: 'In view', unit: '', series };
}

export function satelliteCountPlot({ run }: PlotSubject): Plot {
  const count: Series = {
    label: 'in view',
    color: 'text',
    style: 'line',
    values: run.geometry.satellites,
  };
  return { title: 'Satellites', unit: '', series: [count] };
}

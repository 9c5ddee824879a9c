import { inViewAt, skyTracksOf, type SkyTrack } from '../insight/skyView';
import { emptyColumn } from '../columns';
import { factsOf, type Run } from '../run/run';
import { toDegrees } from '../units';
import { categoryColor, type SeriesColor } from '../view/colors';
import type { Plot, PlotSubject, Series } from './plot';

export interface SeenSatellite {
  /** Its index in the sky, which for real data is not that in the recording. */
  satellite: number;
  id: string;
  color: SeriesColor;
  elevationRad: Float64Array;
}

/**
 * The satellites that are ever in view under a sky, which is the run's own or a what-if's. Each has
 * the colour that it has in every panel, and a what-if does not change it.
 */
export function seenSatellites(run: Run, sky = run.sky): SeenSatellite[] {
  const tracks = skyTracksOf(run);
  const risingOver = (maskRad: number): SkyTrack[] =>
    tracks.filter(({ elevationRad }) => elevationRad.some((angleRad) => angleRad >= maskRad));
  const seenInRun = risingOver(run.sky.maskRad);
  const seen = sky === run.sky ? seenInRun : risingOver(sky.maskRad);
  const byColor = [...new Set([...seenInRun, ...seen])];
  return seen
    .map((track) => ({
      satellite: sky.satellites.findIndex(({ id }) => id === track.id),
      id: track.id,
      color: categoryColor(byColor.indexOf(track)),
      elevationRad: track.elevationRad,
    }))
    .filter(({ satellite }) => satellite >= 0);
}

function whatIfSeries(label: string, values: Float64Array): Series {
  return { label, color: 'poor', style: 'dashed', values };
}

export function dopPlot({ run: { geometry }, poorGdop, whatIfRun }: PlotSubject): Plot {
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
  if (whatIfRun) series.push(whatIfSeries('what-if GDOP', whatIfRun.geometry.gdop));
  return {
    title: 'DOP',
    unit: '',
    isLogarithmic: true,
    isUnboundedInGaps: true,
    series,
    limits: { label: 'poor', values: [poorGdop] },
  };
}

function titled(title: string, { whatIfRun }: PlotSubject): string {
  return whatIfRun ? `${title} (what if)` : title;
}

export function elevationPlot(subject: PlotSubject): Plot {
  const { run, whatIfRun } = subject;
  const series = seenSatellites(run, whatIfRun?.sky).map(({ id, color, elevationRad }): Series => ({
    label: id,
    color,
    style: 'line',
    values: elevationRad.map((angleRad) => (angleRad < 0 ? NaN : toDegrees(angleRad))),
  }));
  return {
    title: titled('Elevation', subject),
    unit: '°',
    series,
    limits: { label: 'mask', values: [(whatIfRun?.whatIf ?? factsOf(run)).maskDeg] },
  };
}

export function visibilityPlot(subject: PlotSubject): Plot {
  const { run, whatIfRun } = subject;
  const { timeS } = run.recording;
  const { sky } = whatIfRun ?? run;
  const marks = sky.satellites.map(() => emptyColumn(timeS.length));
  timeS.forEach((_, epoch) => {
    for (const { satellite } of inViewAt(run, epoch, sky)) marks[satellite][epoch] = 1;
  });
  const series = seenSatellites(run, sky).map(({ id, color, satellite }, index, all): Series => ({
    label: id,
    color,
    style: 'bar',
    values: marks[satellite].map((mark) => mark * (all.length - index)),
  }));
  return { title: titled('In view', subject), unit: '', series };
}

export function satelliteCountPlot({ run, whatIfRun }: PlotSubject): Plot {
  const series: Series[] = [
    { label: 'in view', color: 'text', style: 'line', values: run.geometry.satellites },
  ];
  if (whatIfRun) series.push(whatIfSeries('what-if in view', whatIfRun.geometry.satellites));
  return { title: 'Satellites', unit: '', series };
}

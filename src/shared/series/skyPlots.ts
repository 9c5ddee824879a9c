/** Plots of the satellites: their geometry, their elevations and the C/N₀ of their signals. */
import { emptyColumn } from '../columns';
import { figures } from '../format';
import { inViewFinder, skyTracksOf, type SkyTrack } from '../insight/skyView';
import { maskDegOf, type Run, type RunWithSky } from '../run/run';
import type { Sky } from '../sky/sky';
import { toDegrees } from '../units';
import { categoryColor, type SeriesColor } from '../view/colors';
import { BOUNDED_LOGARITHMIC, rowsAxis } from './axes';
import type { Plot, PlotSubject, Series } from './plot';
import { hasValues } from './solutionSeries';

export type SubjectWithSky = PlotSubject & { run: RunWithSky };

export interface SeenSatellite extends SkyTrack {
  /** Its index among the satellites of the sky. */
  satellite: number;
  color: SeriesColor;
}

function risesOver({ elevationRad }: SkyTrack, maskRad: number): boolean {
  return elevationRad.some((angleRad) => angleRad >= maskRad);
}

/**
 * The satellites that are ever above the mask of a sky, which is the run's own or a what-if's. Each
 * has the colour that it has in every panel, and a what-if does not change it.
 */
export function seenSatellites(run: Run, sky: Sky | undefined = run.sky): SeenSatellite[] {
  if (!run.sky || !sky) return [];
  const { maskRad } = run.sky;
  const tracks = skyTracksOf(run);
  const seenInRun = tracks.filter((track) => risesOver(track, maskRad));
  const seen = sky === run.sky ? seenInRun : tracks.filter((each) => risesOver(each, sky.maskRad));
  const byColor = [...new Set([...seenInRun, ...seen])];
  return seen
    .map((track) => ({
      ...track,
      satellite: sky.satellites.findIndex(({ id }) => id === track.id),
      color: categoryColor(byColor.indexOf(track)),
    }))
    .filter(({ satellite }) => satellite >= 0);
}

function epochLine(run: Run, label: string, color: SeriesColor, values: Float64Array): Series {
  return { label, color, style: 'line', x: run.timeS, values };
}

/** What the geometry would be under the what-if, if there is one. */
function whatIfSeries(subject: PlotSubject, label: string, name: 'gdop' | 'satellites'): Series[] {
  const values = subject.whatIfRun?.sky.geometry[name];
  if (!values) return [];
  return [{ ...epochLine(subject.run, `what-if ${label}`, 'poor', values), style: 'dashed' }];
}

export function dopPlot(subject: SubjectWithSky): Plot {
  const { run, poorGdop } = subject;
  const { gdop, northDop, eastDop, downDop, clockDop } = run.sky.geometry;
  const parts = { north: northDop, east: eastDop, down: downDop, clock: clockDop };
  return {
    title: 'DOP',
    unit: '',
    y: BOUNDED_LOGARITHMIC,
    isUnboundedInGaps: true,
    series: [
      epochLine(run, 'GDOP', 'text', gdop),
      ...Object.entries(parts).map(([label, values], index) =>
        epochLine(run, label, categoryColor(index), values),
      ),
      ...whatIfSeries(subject, 'GDOP', 'gdop'),
    ],
    limits: { label: 'poor', values: [poorGdop] },
  };
}

function titled(title: string, { whatIfRun }: PlotSubject): string {
  return whatIfRun ? `${title} (what if)` : title;
}

export function elevationPlot(subject: SubjectWithSky): Plot {
  const { run, whatIfRun } = subject;
  const sky = whatIfRun?.sky ?? run.sky;
  const series = seenSatellites(run, sky).map(({ id, color, elevationRad }) => {
    const elevationsDeg = elevationRad.map((angleRad) =>
      angleRad < 0 ? NaN : toDegrees(angleRad),
    );
    return epochLine(run, id, color, elevationsDeg);
  });
  const limits = { label: 'mask', values: [maskDegOf(sky)] };
  return { title: titled('Elevation', subject), unit: '°', series, limits };
}

export function visibilityPlot(subject: SubjectWithSky): Plot {
  const { run, whatIfRun } = subject;
  const sky = whatIfRun?.sky ?? run.sky;
  const marks = sky.satellites.map(() => emptyColumn(run.timeS.length));
  const inViewAt = inViewFinder(run, sky);
  run.timeS.forEach((_, epoch) => {
    for (const { satellite } of inViewAt(epoch)) marks[satellite][epoch] = 1;
  });
  const satellites = seenSatellites(run, sky);
  const series = satellites.map(({ id, color, satellite }, index): Series => {
    const rows = marks[satellite].map((mark) => mark * (satellites.length - index));
    return { ...epochLine(run, id, color, rows), style: 'bar' };
  });
  const y = rowsAxis(satellites.map(({ id }) => id));
  return { title: titled('In view', subject), unit: '', y, series };
}

export function satelliteCountPlot(subject: SubjectWithSky): Plot {
  const { run } = subject;
  const series = [
    epochLine(run, 'in view', 'text', run.sky.geometry.satellites),
    ...whatIfSeries(subject, 'in view', 'satellites'),
  ];
  return { title: 'Satellites', unit: '', series };
}

type TrackWithCn0 = SkyTrack & { color: SeriesColor; cn0DbHz: Float64Array };

/** A satellite that stays under the mask may still be tracked. It has no colour of its own. */
function tracksWithCn0(run: Run): TrackWithCn0[] {
  const colors = new Map(seenSatellites(run).map(({ id, color }) => [id, color]));
  return skyTracksOf(run).flatMap(({ cn0DbHz, ...track }) =>
    cn0DbHz && hasValues(cn0DbHz)
      ? [{ ...track, cn0DbHz, color: colors.get(track.id) ?? 'muted' }]
      : [],
  );
}

/** The count, sum, min and max of the values that fall into each of a number of bins. */
class Bins {
  readonly mins: Float64Array;
  readonly maxes: Float64Array;
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  constructor(length: number) {
    this.mins = emptyColumn(length);
    this.maxes = emptyColumn(length);
    this.sums = new Float64Array(length);
    this.counts = new Float64Array(length);
  }

  add(bin: number, value: number): void {
    if (Number.isNaN(value) || !(bin >= 0)) return;
    this.sums[bin] += value;
    this.counts[bin]++;
    if (!(this.mins[bin] <= value)) this.mins[bin] = value;
    if (!(this.maxes[bin] >= value)) this.maxes[bin] = value;
  }

  /** The mean of an empty bin is NaN. */
  means(): Float64Array {
    return this.sums.map((sum, bin) => sum / this.counts[bin]);
  }
}

/** The mean of all the satellites shows what affects them together, as jamming does. */
export function cn0Plot({ run }: PlotSubject): Plot {
  const byEpoch = new Bins(run.timeS.length);
  const series = tracksWithCn0(run).map(({ id, color, cn0DbHz }): Series => {
    for (let epoch = 0; epoch < cn0DbHz.length; epoch++) byEpoch.add(epoch, cn0DbHz[epoch]);
    return { ...epochLine(run, id, color, cn0DbHz), style: 'points' };
  });
  const mean = epochLine(run, 'mean', 'text', byEpoch.means());
  return { title: 'C/N₀', unit: 'dB-Hz', series: [...series, mean] };
}

const WHOLE_DEGREES = Float64Array.from({ length: 91 }, (_, degree) => degree);

/**
 * A point is the mean C/N₀ of one satellite within one degree of elevation, so that a day is as
 * readable as a minute. The band spans all the observations, and shows the fades that a mean hides.
 */
export function cn0ByElevationPlot({ run }: PlotSubject): Plot {
  const x = WHOLE_DEGREES;
  const all = new Bins(x.length);
  const bySatellite = tracksWithCn0(run).map(({ id, color, cn0DbHz, elevationRad }): Series => {
    const own = new Bins(x.length);
    for (let epoch = 0; epoch < cn0DbHz.length; epoch++) {
      const degree = Math.round(toDegrees(elevationRad[epoch]));
      own.add(degree, cn0DbHz[epoch]);
      all.add(degree, cn0DbHz[epoch]);
    }
    return { label: id, color, style: 'points', x, values: own.means() };
  });
  return {
    title: 'C/N₀ against elevation',
    unit: 'dB-Hz',
    x: { label: 'Elevation, °' },
    series: [
      ...bySatellite,
      { label: 'mean', color: 'text', style: 'line', x, values: all.means() },
      { label: 'min to max', color: 'muted', style: 'band', x, values: all.maxes, lows: all.mins },
    ],
    note: 'A point is a satellite’s mean within one degree.',
    describe: ({ label, values }, row) => `${label} at ${x[row]}°: ${figures(values[row])} dB-Hz`,
  };
}

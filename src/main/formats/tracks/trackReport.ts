/** Reports what a track file holds, and makes a scenario that flies one of its tracks. */
import { InputError, quote } from '@shared/errors';
import { parseInput } from '@shared/fields';
import type { FixSummary, TrackReport, TrackSummary, TrackPreview } from '@shared/fileReport';
import { fixed } from '@shared/format';
import { WGS_84 } from '@shared/geodesy/earth';
import type { Flight } from '@shared/geodesy/track';
import { rounded } from '@shared/numbers';
import { TYPICAL_SKY } from '@shared/scenario/constellations';
import { PRESENT_DAY } from '@shared/scenario/equipment';
import { scenarioSchema } from '@shared/scenario/scenario';
import { baseName } from '@shared/text';
import { isoTime, NOMINAL_START_MS } from '@shared/time/utc';
import { isRoute, type RecordedTrack, type Fixes } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { toDegrees } from '@shared/units';
import { flightOf } from '../../sim/flight';
import { cleanRoute } from '../../tracks/cleaning/cleanRoute';
import { cleanTrack } from '../../tracks/cleaning/cleanTrack';
import { heightMissNotes, missNotes } from '../../tracks/trajectory/misses';
import { geoidHeightM } from '../geoid';
import type { Workbook } from '../workbook';
import { askedTrack, choiceAssumption, choicePrompt, mainTrack } from './flights';
import { onEgm96 } from './geoidSeparations';
import { readTrackFile, type TrackFileContent } from './readTrackFile';

export function reportOnTracks(
  content: string | Workbook,
  fileName: string,
  options: TrackOptions,
): TrackReport {
  const file = readTrackFile(content, fileName, options);
  const { format, tracks, reading, warnings } = file;
  const report: TrackReport = {
    kind: 'track',
    format,
    tracks: tracks.map(summaryOf),
    reading,
    doubts: file.assumptions,
    warnings,
  };
  if (tracks.length === 0) {
    const aboutColumns = file.assumptions.filter(({ option }) => option === 'columns');
    const reasons = [...aboutColumns.map(({ message }) => message), ...file.warnings];
    return {
      ...report,
      obstacle: [`${fileName} is a table, but no fix could be read from it.`, ...reasons].join(' '),
    };
  }

  const index =
    options.track === undefined
      ? mainTrack(report.tracks)
      : askedTrack(tracks, options.track, fileName);
  if (index < 0) {
    return { ...report, obstacle: choicePrompt(tracks, fileName) };
  }
  const isUnasked = tracks.length > 1 && options.track === undefined;
  const assumptions = isUnasked
    ? [choiceAssumption(tracks, index), ...file.assumptions]
    : file.assumptions;
  try {
    return {
      ...report,
      doubts: assumptions,
      preview: previewTrack({ ...file, assumptions }, index, fileName, options),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const subject = tracks.length > 1 ? `${quote(tracks[index].name)} in ${fileName}` : fileName;
    return { ...report, obstacle: `${subject} cannot be flown: ${error.message}` };
  }
}

function summaryOf(track: RecordedTrack): TrackSummary {
  const { name, datum } = track;
  const { utcMs, latDeg, lonDeg, altitudeM } = track.fixes;
  const highest = (column: Float64Array): number =>
    column.reduce((max, each) => (each > max ? each : max), -Infinity);
  const fixAt = (fix: number): FixSummary => ({
    time: isRoute(track) ? null : isoTime(utcMs[fix]),
    latDeg: latDeg[fix],
    lonDeg: lonDeg[fix],
  });
  const maxAltitudeM = highest(altitudeM);
  return {
    name,
    fixes: utcMs.length,
    durationS: isRoute(track)
      ? null
      : Math.round(highest(utcMs) - utcMs.reduce((a, b) => Math.min(a, b))) / 1000,
    maxAltitudeM: Number.isFinite(maxAltitudeM) ? Number(maxAltitudeM.toFixed(3)) : null,
    datum,
    first: fixAt(0),
    last: fixAt(utcMs.length - 1),
  };
}

const PREVIEW_POINTS = 4000;

function previewTrack(
  file: TrackFileContent,
  index: number,
  fileName: string,
  options: TrackOptions,
): TrackPreview {
  const written = file.tracks[index];
  const track = { ...written, fixes: withZerosOf(written.fixes, onEgm96(written.fixes)) };
  if (options.speedMps !== undefined && !isRoute(track)) {
    throw new InputError('it has times of its own, so --speed does not apply');
  }
  const cleaned = isRoute(track)
    ? cleanRoute(track, options)
    : cleanTrack(track, groundInDatumM(track, options));
  const { fixes, outcomes } = cleaned;
  const [heightM, datumNote] = ellipsoidalHeights(fixes, track);
  const startMs = fixes.utcMs[0];
  const path =
    'speedMps' in cleaned
      ? {
          waypoints: heightM.map((each, i) => ({
            latDeg: fixes.latDeg[i],
            lonDeg: fixes.lonDeg[i],
            speedMps: cleaned.speedMps,
            heightM: each,
          })),
        }
      : {
          kind: 'track',
          timeS: Array.from(fixes.utcMs, (ms) => rounded((ms - startMs) / 1000, 3)),
          latDeg: Array.from(fixes.latDeg, (each) => rounded(each, 8)),
          lonDeg: Array.from(fixes.lonDeg, (each) => rounded(each, 8)),
          heightM,
        };

  const assumed = file.assumptions.map(({ message }) => message);
  const data = {
    ...PRESENT_DAY,
    name: track.name,
    // Times that only count from 0 give the flight no date.
    startUtc: isRoute(track) || startMs === NOMINAL_START_MS ? undefined : isoTime(startMs),
    earth: WGS_84,
    sky: TYPICAL_SKY,
    path,
    source: {
      file: baseName(fileName),
      notes: [...assumed, ...file.warnings, ...cleaned.notes, ...datumNote],
    },
  };
  const scenario = parseInput(scenarioSchema, data, 'its scenario');
  const flight = flightOf(scenario);
  const misses =
    scenario.path.kind === 'track'
      ? missNotes(scenario.path, flight)
      : heightMissNotes(scenario.path.waypoints, flight);
  scenario.source?.notes.push(...misses);
  return { track: index, fixes: written.fixes, fates: outcomes, path: pathOf(flight), scenario };
}

/** Cleaning takes an altitude of exactly 0 as not known, so the geoid must not move it from 0. */
function withZerosOf({ altitudeM: writtenM }: Fixes, fixes: Fixes): Fixes {
  return { ...fixes, altitudeM: fixes.altitudeM.map((each, i) => (writtenM[i] === 0 ? 0 : each)) };
}

/** The user gives the ground's elevation above sea level, and the track may be on the ellipsoid. */
function groundInDatumM(
  { datum, fixes }: RecordedTrack,
  { groundM }: TrackOptions,
): number | undefined {
  if (groundM === undefined || datum !== 'ellipsoid') return groundM;
  return groundM + geoidHeightM(fixes.latDeg[0], fixes.lonDeg[0]);
}

function ellipsoidalHeights(
  { latDeg, lonDeg, altitudeM }: Fixes,
  track: RecordedTrack,
): [heightM: number[], note: string[]] {
  if (track.datum === 'ellipsoid') return [Array.from(altitudeM, (each) => rounded(each, 3)), []];
  const heightM = Array.from(altitudeM, (each, i) =>
    rounded(each + geoidHeightM(latDeg[i], lonDeg[i]), 3),
  );
  const ownM = track.fixes.geoidSeparationM.find((each) => !Number.isNaN(each));
  const geoid = ownM === undefined ? 'EGM96' : 'the file’s own geoid separation';
  const subject =
    track.datum === 'pressure'
      ? 'Pressure altitudes were taken as heights above sea level, and'
      : 'Heights above sea level were';
  return [
    heightM,
    [
      `${subject} made ellipsoidal with ${geoid} (${fixed(ownM ?? heightM[0] - altitudeM[0], 1)} m at the start).`,
    ],
  ];
}

function pathOf({ timeS, track }: Flight): TrackPreview['path'] {
  const length = Math.min(PREVIEW_POINTS, timeS.length);
  const sample = (column: Float64Array): Float64Array =>
    Float64Array.from(
      { length },
      (_, i) => column[Math.round((i * (timeS.length - 1)) / (length - 1))],
    );
  const [latDeg, lonDeg] = [track.latRad, track.lonRad].map((column) =>
    sample(column).map(toDegrees),
  );
  const altitudeM = sample(track.heightM).map(
    (each, i) => each - geoidHeightM(latDeg[i], lonDeg[i]),
  );
  return { timeS: sample(timeS), latDeg, lonDeg, altitudeM };
}

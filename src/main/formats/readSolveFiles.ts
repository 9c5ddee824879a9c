/** The files of a `solve`, in any order. */
import { InputError } from '@shared/errors';
import type { Geodetic } from '@shared/geodesy/earth';
import { LIMITS } from '@shared/limits';
import { baseName, decodeLoosely, tidyName } from '@shared/text';
import { gpsSecondsAt } from '@shared/time/gpsTime';
import { isRoute, timeOrder } from '@shared/tracks/trackFile';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { toRadians } from '@shared/units';
import type { ObservedOrder } from '../analysis/observed/solveObserved';
import type { Reference } from '../analysis/observed/truth';
import { geoidHeightM } from './geoid';
import { isRinex, kindOfRinex } from './rinex/header';
import { readNavigation, type NavigationFile } from './rinex/navigation';
import { readObservations, type ObservationFile } from './rinex/observations';
import { unpackFile } from './unpack';

export interface NamedBytes {
  fileName: string;
  bytes: Uint8Array;
}

export interface SolveOrder extends Pick<ObservedOrder, 'filters' | 'maskDeg' | 'hasAtmosphere'> {
  files: NamedBytes[];
  truth?: Geodetic | (NamedBytes & { options: TrackOptions });
}

/** Epochs nearer than this are one, as where two files overlap. */
const SAME_EPOCH_S = 0.002;

function textOf({ bytes, fileName }: NamedBytes): string {
  return decodeLoosely(unpackFile(bytes, fileName));
}

export async function readSolveFiles({
  files,
  truth,
  ...settings
}: SolveOrder): Promise<ObservedOrder> {
  const logs: (ObservationFile & { name: string })[] = [];
  const navigations: NavigationFile[] = [];
  const notes: string[] = [];
  for (const file of files) {
    const { fileName } = file;
    const text = textOf(file);
    if (!isRinex(text))
      throw new InputError(`${fileName} is not RINEX; a reference track goes after --truth`);
    const read = kindOfRinex(text, fileName).isNavigation
      ? readNavigation(text, fileName)
      : readObservations(text, fileName);
    if ('epochs' in read) logs.push({ ...read, name: baseName(fileName) });
    else navigations.push(read);
    notes.push(...read.warnings.map((warning) => `${baseName(fileName)}: ${warning}`));
  }
  const epochs = joinedEpochs(logs);
  if (navigations.length === 0)
    throw new InputError('give a RINEX navigation file of the same day too: it has the orbits');

  return {
    ...settings,
    name: tidyName(logs[0].name.replace(/(?:\.(?:gz|z|zip|rnx|crx|obs))+$/i, '')) || logs[0].name,
    files: files.map(({ fileName }) => baseName(fileName)),
    epochs,
    navigation: {
      records: navigations.flatMap(({ records }) => records),
      klobuchar: navigations.find(({ klobuchar }) => klobuchar)?.klobuchar,
    },
    reference:
      truth &&
      ('bytes' in truth ? await readReference(truth, notes) : { name: 'a point', point: truth }),
    notes,
  };
}

function joinedEpochs(logs: (ObservationFile & { name: string })[]): ObservationFile['epochs'] {
  if (logs.length === 0)
    throw new InputError('give a RINEX observation file too: it has the measurements');
  const other = logs.find(({ marker }) => marker !== logs[0].marker);
  if (other)
    throw new InputError(
      `${logs[0].name} and ${other.name} are of different receivers; solve one at a time`,
    );
  const all = logs.flatMap(({ epochs }) => epochs).sort((a, b) => a.gpsS - b.gpsS);
  const epochs = all.filter(({ gpsS }, i) => i === 0 || gpsS - all[i - 1].gpsS > SAME_EPOCH_S);
  if (!epochs.some(({ satellites }) => satellites.length > 0)) {
    throw new InputError(
      [`${logs[0].name} has no GPS range on L1.`, ...logs[0].warnings].join(' '),
    );
  }
  if (
    epochs.length > LIMITS.epochs ||
    epochs[epochs.length - 1].gpsS - epochs[0].gpsS > LIMITS.observedS
  ) {
    throw new InputError(
      `a run takes at most ${LIMITS.epochs} epochs over ${LIMITS.observedS / 86_400} days; split the observations`,
    );
  }
  return epochs;
}

/** Its fixes as they are: a reference is not cleaned or smoothed. */
async function readReference(
  file: NamedBytes & { options: TrackOptions },
  notes: string[],
): Promise<Reference> {
  // Loaded here, so that a solve without one starts sooner.
  const { chosenTrack } = await import('./tracks/trackReport');
  const { track, remarks } = chosenTrack(textOf(file), file.fileName, file.options);
  const { utcMs, latDeg, lonDeg, altitudeM } = track.fixes;
  const order = timeOrder(utcMs).filter((fix) => !Number.isNaN(altitudeM[fix]));
  const fixes = order.filter((fix, i) => utcMs[fix] !== utcMs[order[i - 1]]);
  if (isRoute(track) || fixes.length < 2 || track.datum === 'ground') {
    throw new InputError(
      `${file.fileName} cannot be the truth, which needs times, and heights above the sea or the ellipsoid`,
    );
  }
  const name = baseName(file.fileName);
  const isLifted = track.datum !== 'ellipsoid';
  const datumNote = isLifted
    ? ['Its heights were taken to be above sea level. If that is wrong, give --datum ellipsoid.']
    : [];
  notes.push(...[...remarks, ...datumNote].map((remark) => `${name}: ${remark}`));
  return {
    name,
    gpsS: Float64Array.from(fixes, (fix) => gpsSecondsAt(utcMs[fix])),
    places: fixes.map((fix) => ({
      latRad: toRadians(latDeg[fix]),
      lonRad: toRadians(lonDeg[fix]),
      heightM: altitudeM[fix] + (isLifted ? geoidHeightM(latDeg[fix], lonDeg[fix]) : 0),
    })),
  };
}

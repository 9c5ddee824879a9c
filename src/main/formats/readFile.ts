/** Tells what a file is from its content, and reads it. */
import { InputError } from '@shared/errors';
import type { FileReport, ObservationsReport } from '@shared/fileReport';
import { LIMITS, tooLarge } from '@shared/limits';
import { readScenario } from '@shared/scenario/scenarioFile';
import { decodeLoosely } from '@shared/text';
import { utcMsAt } from '@shared/time/gpsTime';
import { isoTime } from '@shared/time/utc';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { isRinex, kindOfRinex } from './rinex/header';
import { readObservations } from './rinex/observations';
import { isRunFile } from './runFile';
import { readSkyFile } from './skies/readSkyFile';
import { isJson } from './tracks/readTrackFile';
import { reportOnTracks } from './tracks/trackReport';
import { unpackFile } from './unpack';

export interface FileOrder {
  bytes: Uint8Array;
  fileName: string;
  options: TrackOptions;
}

const GEOJSON = /"(?:coordinates|features|geometry)"\s*:/i;

export function readFile({ bytes, fileName, options }: FileOrder): FileReport {
  if (isRunFile(bytes)) return { kind: 'run', warnings: [] };
  if (bytes.length > LIMITS.dataFileBytes) throw tooLarge(fileName, 'is');
  const content = unpackFile(bytes, fileName);
  const text = decodeLoosely(content);
  if (!/\S/.test(text)) throw new InputError(`${fileName} is empty`);

  if (isRinex(text) && !kindOfRinex(text, fileName).isNavigation)
    return reportOnObservations(text, fileName);
  const sky = readSkyFile(text, fileName);
  if (sky) return sky;
  if (!isJson(text.slice(0, 1000)) || GEOJSON.test(text))
    return reportOnTracks(text, fileName, options);
  if (content.length > LIMITS.scenarioFileBytes) {
    throw new InputError(
      `${fileName} is over the limit of ${LIMITS.scenarioFileBytes / 1e6} MB for a scenario`,
    );
  }
  return { kind: 'scenario', scenario: readScenario(content, fileName), warnings: [] };
}

function reportOnObservations(text: string, fileName: string): ObservationsReport {
  const { format, marker, epochs, warnings } = readObservations(text, fileName);
  const timeOf = (epoch: number): string | null => {
    const gpsS = epochs.at(epoch)?.gpsS;
    return gpsS === undefined ? null : isoTime(utcMsAt(gpsS));
  };
  const heard = epochs.flatMap(({ satellites }) => satellites);
  return {
    kind: 'observations',
    format,
    marker,
    warnings,
    epochs: epochs.length,
    satellites: [...new Set(heard.map(({ id }) => id))].sort(),
    hasDoppler: heard.some(({ dopplerHz }) => !Number.isNaN(dopplerHz)),
    first: timeOf(0),
    last: timeOf(-1),
  };
}

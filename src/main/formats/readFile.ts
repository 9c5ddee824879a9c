/** Tells what a file is from its content, and reads it. */
import { InputError } from '@shared/errors';
import type { FileReport, ObservationsReport } from '@shared/fileReport';
import { LIMITS, tooLarge } from '@shared/limits';
import { readScenario } from '@shared/scenario/scenarioFile';
import { decodeLoosely } from '@shared/text';
import { utcMsAt } from '@shared/time/gpsTime';
import { isoTime } from '@shared/time/utc';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import { joinObservations } from './rinex/joinObservations';
import { readObservations } from './rinex/observations';
import { readableKindOf, partsOf, type NamedText } from './rinex/rinexFile';
import { isRunFile } from './run/runFile';
import { readSkyFile } from './skies/readSkyFile';
import { isJson } from './text/json';
import { headOf } from './text/lines';
import { reportOnTracks } from './tracks/trackReport';
import { onlyFileOf, unpackEach } from './unpack';
import { readWorkbook } from './workbook';

export interface FileInput {
  bytes: Uint8Array;
  fileName: string;
  options: TrackOptions;
}

const GEOJSON = /"(?:coordinates|features|geometry)"\s*:/i;

export async function readFile(input: FileInput): Promise<FileReport> {
  const workbook = await readWorkbook(input);
  return workbook ? reportOnTracks(workbook, input.fileName, input.options) : readTextFile(input);
}

/** Reads any file but a workbook, whose library works only asynchronously. */
export function readTextFile({ bytes, fileName, options }: FileInput): FileReport {
  if (isRunFile(bytes)) return { kind: 'run', warnings: [] };
  if (bytes.length > LIMITS.dataFileBytes) throw tooLarge(fileName, 'is');
  const files = unpackEach({ bytes, fileName });
  const texts = files.map((file) => ({ fileName: file.fileName, text: decodeLoosely(file.bytes) }));
  const logs = texts
    .filter(({ text }) => readableKindOf(text))
    .flatMap(partsOf)
    .filter(({ text }) => readableKindOf(text)?.isNavigation === false);
  if (logs.length > 0) return reportOnObservations(logs);

  const content = onlyFileOf(files, fileName);
  const [{ text }] = texts;
  const head = headOf(text, 1000);
  if (head === '') throw new InputError(`${fileName} is empty`);
  const sky = readSkyFile(text, fileName, options.dateOrder);
  if (sky) return sky;
  if (!isJson(head) || GEOJSON.test(text)) {
    return reportOnTracks(text, fileName, options);
  }
  if (content.length > LIMITS.scenarioFileBytes) {
    throw new InputError(
      `${fileName} is over the limit of ${LIMITS.scenarioFileBytes / 1e6} MB for a scenario`,
    );
  }
  return { kind: 'scenario', scenario: readScenario(content, fileName), warnings: [] };
}

function reportOnObservations(logs: NamedText[]): ObservationsReport {
  const files = logs.map(({ text, fileName }) => readObservations(text, fileName));
  const { epochs, notes } = joinObservations(files);
  const [{ format, marker }] = files;
  const warnings = files.flatMap((file) =>
    file.warnings.map((warning) => (files.length > 1 ? `${file.name}: ${warning}` : warning)),
  );
  const timeOf = (epoch: number): string | null => {
    const gpsS = epochs.at(epoch)?.gpsS;
    return gpsS === undefined ? null : isoTime(utcMsAt(gpsS));
  };
  const tracked = epochs.flatMap(({ satellites }) => satellites);
  return {
    kind: 'observations',
    format,
    marker,
    warnings: [...notes, ...warnings],
    epochs: epochs.length,
    satellites: [...new Set(tracked.map(({ id }) => id))].sort(),
    hasDoppler: tracked.some(({ dopplerHz }) => !Number.isNaN(dopplerHz)),
    first: timeOf(0),
    last: timeOf(-1),
  };
}

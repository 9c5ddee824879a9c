/**
 * Reads the observation, navigation and truth files of `pelorus solve`, which may be given in any
 * order.
 */
import { InputError } from '@shared/errors';
import { listed } from '@shared/format';
import type { Geodetic } from '@shared/geodesy/earth';
import { LIMITS } from '@shared/limits';
import { baseName, decodeLoosely, tidyName } from '@shared/text';
import { gpsSpanText } from '@shared/time/gpsTime';
import { DAY_S } from '@shared/time/utc';
import type { TrackOptions } from '@shared/tracks/trackOptions';
import type { ObservedInput } from '../analysis/computeRun';
import type { KlobucharTerms, ObservedEpoch } from '../gnss/observations';
import { noGpsError } from '../preprocess/notes';
import { joinObservations } from './rinex/joinObservations';
import { readNavigation, type NavigationFile } from './rinex/navigation';
import { readObservations, type ObservationFile } from './rinex/observations';
import { isRinex, kindOfRinex, readableKindOf, partsOf, type NamedText } from './rinex/rinexFile';
import { unpackEach, type NamedBytes } from './unpack';

export type { NamedBytes };

export interface SolveInput extends Pick<ObservedInput, 'filters' | 'maskDeg' | 'hasAtmosphere'> {
  files: NamedBytes[];
  truth?: Geodetic | (NamedBytes & { options: TrackOptions });
  /**
   * So many times 1024 weeks are added to the observations' dates. The navigation records are moved
   * to match.
   */
  rollovers?: number;
}

const EXTENSIONS = /(?:\.(?:gz|z|zip|rnx|crx|obs))+$/i;

/** Files that are often given in place of RINEX are recognised by how they start. */
const MISTAKES: [start: RegExp, advice: string][] = [
  [/^\s*$/, 'is empty'],
  [/^#[a-d][PV]/, 'has precise orbits (SP3); give the RINEX navigation file of that day instead'],
  [/^\s*<(?:!doctype )?html/i, 'is a web page, not RINEX; its download may need a login'],
  [/[\0-\b]/, 'is not RINEX; convert a receiver’s own log first, as RTKLIB’s convbin does'],
];

export async function readSolveFiles({
  files,
  truth,
  rollovers,
  ...settings
}: SolveInput): Promise<ObservedInput> {
  const logs: ObservationFile[] = [];
  const navigations: NavigationFile[] = [];
  const notes: string[] = [];
  for (const file of files) {
    for (const { text, fileName } of rinexIn(file, notes).flatMap(partsOf)) {
      if (kindOfRinex(text, fileName).isNavigation) {
        navigations.push(readNavigation(text, fileName));
      } else logs.push(readObservations(text, fileName));
    }
  }
  if (logs.length === 0) {
    throw new InputError('give a RINEX observation file too: it has the measurements');
  }
  const {
    epochs,
    records,
    notes: joiningNotes,
  } = joinObservations(
    logs,
    navigations.flatMap((file) => file.records),
    rollovers,
  );
  checkEpochs(epochs, logs[0], joiningNotes);
  checkNavigation(navigations, epochs);
  const navigation = { records, klobuchar: nearestKlobuchar(navigations, epochs) };
  const { reference, notes: truthNotes } = await readTruth(truth, epochs);

  const warnings = [...logs, ...navigations].flatMap((file) =>
    file.warnings.map((warning) => `${file.name}: ${warning}`),
  );
  return {
    ...settings,
    name: tidyName(logs[0].name.replace(EXTENSIONS, '')) || logs[0].name,
    files: files.map(({ fileName }) => baseName(fileName)),
    epochs,
    navigation,
    reference,
    notes: [...joiningNotes, ...warnings, ...notes, ...truthNotes],
  };
}

/**
 * Unpacks the RINEX texts in a file. If a zip holds other files too, a note about them is added to
 * `notes`.
 */
function rinexIn(file: NamedBytes, notes: string[]): NamedText[] {
  const texts = unpackEach(file).map(({ fileName, bytes }) => ({
    fileName,
    text: decodeLoosely(bytes),
  }));
  if (texts.length === 1) {
    if (isRinex(texts[0].text)) return texts;
    throw notRinex(texts[0].text, file.fileName);
  }
  const readable = texts.filter(({ text }) => readableKindOf(text));
  if (readable.length === 0) {
    throw new InputError(`${file.fileName} holds no RINEX observations or navigation`);
  }
  const others = texts.filter((each) => !readable.includes(each));
  if (others.length > 0) {
    const names = tidyName(
      listed(
        others.map(({ fileName }) => baseName(fileName)),
        'and',
      ),
    );
    notes.push(
      `${baseName(file.fileName)}: Passed over what is not observations or navigation: ${names}.`,
    );
  }
  return readable;
}

function notRinex(text: string, fileName: string): InputError {
  const mistake = MISTAKES.find(([start]) => start.test(text.slice(0, 1000)));
  return new InputError(
    `${fileName} ${mistake?.[1] ?? 'is not RINEX; a reference track goes after --truth'}`,
  );
}

function checkEpochs(epochs: ObservedEpoch[], first: ObservationFile, notes: string[]): void {
  if (!epochs.some(({ satellites }) => satellites.length > 0)) {
    const lack = epochs.length === 0 ? 'no epoch after its header' : 'no GPS pseudorange on L1';
    throw new InputError([`${first.name} has ${lack}.`, ...notes, ...first.warnings].join(' '));
  }
  const [firstGpsS, lastGpsS] = [epochs[0].gpsS, epochs[epochs.length - 1].gpsS];
  if (epochs.length > LIMITS.epochs || lastGpsS - firstGpsS > LIMITS.observedS) {
    const limit = `${LIMITS.epochs} epochs over ${LIMITS.observedS / DAY_S} days`;
    throw new InputError(
      `a run takes at most ${limit}, and the observations have ${epochs.length} from ${gpsSpanText([firstGpsS, lastGpsS])}; split them`,
    );
  }
}

function checkNavigation(files: NavigationFile[], epochs: ObservedEpoch[]): void {
  if (files.length === 0) {
    throw new InputError('give a RINEX navigation file of the same day too: it has the orbits');
  }
  if (files.every(({ records }) => records.length === 0)) {
    const otherTimesGpsS = files.flatMap((file) => file.otherTimesGpsS);
    const isDamaged = otherTimesGpsS.length === 0 && files[0].warnings.length > 0;
    if (!isDamaged) throw noGpsError(epochs, otherTimesGpsS);
    throw new InputError([`${files[0].name} has no valid record.`, ...files[0].warnings].join(' '));
  }
}

/** Takes the ionosphere terms of the file that is nearest in time to the observations. */
function nearestKlobuchar(
  files: NavigationFile[],
  epochs: ObservedEpoch[],
): KlobucharTerms | undefined {
  const middleGpsS = epochs[epochs.length >> 1].gpsS;
  const distanceS = (file: NavigationFile): number => {
    const middle = file.records.at(file.records.length >> 1);
    return Math.abs((middle?.clock.referenceGpsS ?? 0) - middleGpsS);
  };
  const nearestFirst = files.toSorted((a, b) => distanceS(a) - distanceS(b));
  return nearestFirst.find((file) => file.klobuchar)?.klobuchar;
}

async function readTruth(
  truth: SolveInput['truth'],
  epochs: ObservedEpoch[],
): Promise<Pick<ObservedInput, 'reference' | 'notes'>> {
  if (!truth) return { notes: [] };
  if (!('bytes' in truth)) return { reference: { name: 'a point', point: truth }, notes: [] };
  // The track readers are loaded only here, so that a solve without a track starts sooner.
  const { readReference } = await import('./tracks/readReference');
  return readReference(truth, truth.options, [epochs[0].gpsS, epochs[epochs.length - 1].gpsS]);
}

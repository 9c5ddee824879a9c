import { InputError, quote } from '@shared/errors';
import type { SkyReport } from '@shared/fileReport';
import { counted } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { Ephemeris } from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import { epochMsOf, latestAlmanacWeek, referenceGpsS } from '@shared/scenario/skyFacts';
import { baseName } from '@shared/text';
import type { DateOrder } from '@shared/tracks/trackOptions';
import { readNavigation } from '../rinex/navigation';
import { isRinex, partsOf } from '../rinex/rinexFile';
import { Skips } from '../text/lines';
import { isYuma, readYuma, isSem, readSem, type AlmanacRecord } from './almanacs';
import { isTle, readTle, type NamedElements } from './elementSets';
import { isOmm, readOmm } from './omm';

const HEAD_LENGTH = 10_000;

/** Reads an almanac, element sets or RINEX navigation. Any other text gives undefined. */
export function readSkyFile(
  text: string,
  fileName: string,
  dateOrder?: DateOrder,
): SkyReport | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  const skips = new Skips();
  let report: SkyReport;
  if (isRinex(head)) report = broadcastReport(text, fileName);
  else if (isYuma(head)) report = almanacReport('YUMA', readYuma(text, fileName, skips), fileName);
  else if (isSem(head)) report = almanacReport('SEM', readSem(text, fileName, skips), fileName);
  else if (isOmm(head)) report = ommReport(text, fileName, skips, dateOrder);
  else if (isTle(head)) report = elementsReport('TLE', readTle(text, fileName, skips), fileName);
  else return undefined;

  const { length } = report.satellites;
  if (length > LIMITS.satellites) {
    throw new InputError(
      `${fileName} has ${length} satellites, and a sky takes at most ${LIMITS.satellites}; keep only those that you need`,
    );
  }
  const warnings = [...report.warnings, ...skips.warnings];
  if (report.sky?.satellites.length) return { ...report, warnings };
  return { ...report, sky: undefined, warnings: ['It has no healthy GPS satellite.', ...warnings] };
}

function byId<Item extends { id: string }>(items: Item[]): [string, Item[]][] {
  return [...Map.groupBy(items, ({ id }) => id)].sort(([a], [b]) => (a < b ? -1 : 1));
}

function repeatWarnings(given: number, kept: number, which: string): string[] {
  return given > kept
    ? [
        `Passed over ${counted(given - kept, 'record')} of satellites that come again; the ${which} of each is used.`,
      ]
    : [];
}

function almanacReport(format: string, all: AlmanacRecord[], fileName: string): SkyReport {
  const records = byId(all).map(([, each]) => each[each.length - 1]);
  const satellites = records
    .filter(({ isHealthy }) => isHealthy)
    .map(({ id, entry }) => ({ id, ...entry }));
  const unhealthy = records.filter(({ isHealthy }) => !isHealthy).map(({ id }) => id);
  const latestWeek = latestAlmanacWeek(satellites, Date.now());
  return {
    kind: 'almanac',
    format,
    satellites: records.map(({ id }) => id),
    unhealthy,
    warnings: repeatWarnings(all.length, records.length, 'last'),
    sky: { kind: 'almanac', unhealthy, file: baseName(fileName), latestWeek, satellites },
  };
}

function broadcastReport(text: string, fileName: string): SkyReport {
  const files = partsOf({ text, fileName }).map((part) => readNavigation(part.text, part.fileName));
  const all = files.flatMap(({ records }) => records);
  const satellites = byId(all).map(([id, records]) => ({
    id,
    ephemerides: withoutRepeats(records.map(({ ephemeris }) => ephemeris)),
  }));
  if (satellites.some(({ ephemerides }) => ephemerides.length > LIMITS.ephemerides)) {
    throw new InputError(
      `${fileName} has over ${LIMITS.ephemerides} ephemerides of one satellite; use a shorter file`,
    );
  }
  const usable = satellites.filter(({ ephemerides }) =>
    ephemerides.some(({ isHealthy }) => isHealthy),
  );
  const unhealthy = byId(all.filter(({ ephemeris }) => !ephemeris.isHealthy)).map(([id]) => id);
  return {
    kind: 'navigation',
    format: `RINEX ${files[0].version}`,
    satellites: satellites.map(({ id }) => id),
    unhealthy,
    warnings: files.flatMap(({ warnings }) => warnings),
    sky: { kind: 'broadcast', unhealthy, file: baseName(fileName), satellites: usable },
  };
}

/**
 * A receiver may log an ephemeris each time that it decodes it. Those that share only their toe are
 * all kept.
 */
function withoutRepeats(ephemerides: Ephemeris[]): Ephemeris[] {
  const repeats = Map.groupBy(ephemerides, (each) =>
    [referenceGpsS(each), each.isHealthy, each.meanAnomalyRad.toFixed(9)].join(),
  );
  return Array.from(repeats.values(), ([first]) => first);
}

/**
 * Finds the satellite's id in a name such as "G05", "GPS BIIR-2 (PRN 13)" or "GSAT0101 (PRN E11)".
 */
function idOfName(name: string): string | undefined {
  const prn = /^(?:GPS|NAVSTAR).*\(PRN ?(\d\d?)\)/i.exec(name);
  if (prn) return satelliteId('G', Number(prn[1]));
  return /(?:^|\(|PRN )([GRECJI]\d\d)(?:$|\))/.exec(name.toUpperCase())?.[1];
}

function ommReport(text: string, fileName: string, skips: Skips, dateOrder?: DateOrder): SkyReport {
  const { sets, assumptions } = readOmm(text, fileName, skips, dateOrder);
  const report = elementsReport('OMM', sets, fileName);
  return { ...report, warnings: [...assumptions, ...report.warnings] };
}

/**
 * The simulated receiver tracks GPS, so other satellites are used only if the file has no GPS
 * satellite.
 */
function elementsReport(format: string, all: NamedElements[], fileName: string): SkyReport {
  const isGps = ({ name }: NamedElements): boolean =>
    idOfName(name)?.startsWith('G') ?? /^(?:GPS|NAVSTAR)/i.test(name);
  const chosen = all.some(isGps) ? all.filter(isGps) : all;
  const unnamed = [...new Set(chosen.map(({ name }) => name).filter((name) => !idOfName(name)))];
  const madeUpIds = new Map(unnamed.map((name, i) => [name, satelliteId('X', i + 1)]));
  const named = chosen.map(({ name, elements }) => ({
    id: idOfName(name) ?? madeUpIds.get(name) ?? '',
    ...elements,
  }));
  const satellites = byId(named).map(([, sets]) =>
    sets.reduce((a, b) => (epochMsOf(b) >= epochMsOf(a) ? b : a)),
  );

  const warnings = repeatWarnings(named.length, satellites.length, 'latest');
  if (chosen.length < all.length) {
    warnings.push(`Passed over ${counted(all.length - chosen.length, 'element set')} not of GPS.`);
  }
  if (unnamed.length > 0) {
    warnings.push(
      `Names that give no PRN were numbered in the file’s order: ${quote(unnamed[0])} is X01.`,
    );
  }
  return {
    kind: 'elements',
    format,
    satellites: satellites.map(({ id }) => id),
    unhealthy: [],
    warnings,
    sky: { kind: 'elements', file: baseName(fileName), satellites },
  };
}

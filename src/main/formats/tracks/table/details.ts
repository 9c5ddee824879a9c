/** The columns that a solution keeps of a table: σ or accuracy, fix status, velocity and attitude. */
import { quote } from '@shared/errors';
import { listed } from '@shared/format';
import { vector } from '@shared/geodesy/vector';
import { FixStatus } from '@shared/run/solution';
import { METRES_PER_UNIT } from '@shared/tracks/trackOptions';
import { toRadians } from '@shared/units';
import { meansMissing, readNumber } from '../../text/numbers';
import type { ReadContext } from '../context';
import {
  covarianceOfSigmas,
  positiveOrNaN,
  STATUS_OF_GGA_QUALITY,
  STATUS_OF_RTKLIB_QUALITY,
  type FixDetails,
} from '../fixDetails';
import type { Dialect } from './dialects';
import { says, statedUnit, type Column, type Heading } from './headings';

const LENGTH = '(?:m|met(?:er|re)s|cm|mm|ft|feet)?';
const SPEED = '(?:mps|ms)?';
const ANGLE = '(?:deg|degrees|rad)?';
const SIGMA = '(?:sigma|sd|std|stdev|stddev)';
const ACCURACY = '(?:acc|accuracy|error)';

const sigmaOf = (axis: string): string => `(?:${SIGMA}(?:${axis})|(?:${axis})${SIGMA})${LENGTH}`;
const velocityOf = (axis: string): string =>
  `(?:(?:v|vel|velocity)(?:${axis})|(?:${axis})(?:vel|velocity))${SPEED}`;

/**
 * The headings of each column, the best first, in lower case and with only their letters and
 * digits.
 */
const HEADINGS = {
  northSigma: [sigmaOf('n|north|northing|lat|latitude')],
  eastSigma: [sigmaOf('e|east|easting|lon|long|longitude')],
  verticalSigma: [
    sigmaOf('d|down|u|up|height|hgt|alt|altitude|vertical'),
    `(?:gps)?(?:(?:v|vert|vertical)${ACCURACY}|epv|vrms)${LENGTH}`,
  ],
  horizontalAccuracy: [
    `(?:gps)?(?:(?:h|horiz|horizontal)${ACCURACY}|hrms)${LENGTH}`,
    `(?:gps)?(?:accuracy|eph)${LENGTH}`,
  ],
  status: [
    '(?:fix|solution|rtk|gps|gnss|gga)(?:status|type|quality)',
    '(?:gps|gnss)?fix|q',
    'status|quality',
  ],
  satellitesUsed: [
    '(?:satellites|sats|svs?)(?:used|inuse)',
    '(?:n|num|numberof)?(?:gps)?(?:satellites|sats?)|numsvs?|nsv|ns',
  ],
  hdop: ['(?:gps)?hdop'],
  northVelocity: [velocityOf('n|north')],
  eastVelocity: [velocityOf('e|east')],
  downVelocity: [velocityOf('d|down')],
  upVelocity: [velocityOf('u|up')],
  roll: [`roll${ANGLE}`],
  pitch: [`pitch${ANGLE}`],
  yaw: [`yaw${ANGLE}`],
};

export type DetailRole = keyof typeof HEADINGS;
type DetailColumns = Partial<Record<DetailRole, Column>>;

/** The index of each column of details that the table has. */
export function detailRolesOf(
  headings: Heading[],
  dialect: Dialect | undefined,
): Partial<Record<DetailRole, number>> {
  const names = headings.map(({ text }) => text.toLowerCase().replace(/[^a-z\d]/g, ''));
  // PX4 has metres under eph and epv, but MAVLink has dilutions of precision there. Pelorus has the
  // satellites in view, used or not, under "satellites".
  const isMisleading = (name: string): boolean =>
    (/ep[hv]$/.test(name) && dialect?.name !== 'PX4') ||
    (name === 'satellites' && dialect?.name === 'Pelorus');
  const found = Object.entries(HEADINGS).flatMap(([role, spellings]) => {
    const column = spellings
      .map((spelling) => new RegExp(`^(?:${spelling})$`))
      .map((pattern) => names.findIndex((name) => pattern.test(name) && !isMisleading(name)))
      .find((index) => index >= 0);
    return column === undefined ? [] : [[role, column] as const];
  });
  return Object.fromEntries(found);
}

interface Clues {
  dialect: Dialect | undefined;
  /** The table holds the integers of a receiver's binary messages, whose lengths are millimetres. */
  isRaw: boolean;
}

/** Gives a function that reads the details of a row. */
export function detailReader(
  table: DetailColumns,
  clues: Clues,
  context: ReadContext,
): (row: number) => FixDetails {
  reportUnreadNumbers(table, context);
  const statuses = table.status && readStatuses(table.status, clues.dialect, context);
  const satellites = numbersOf(table.satellitesUsed);
  const hdops = numbersOf(table.hdop);
  const [northM, eastM, verticalM] = readSigmasM(table, clues, context);
  const velocityMps = readVelocitiesMps(table, clues);
  const [rollRad, pitchRad, yawRad] = [table.roll, table.pitch, table.yaw].map(readAnglesRad);
  return (row) => {
    const at = (values: number[] | undefined): number => values?.[row] ?? NaN;
    const velocityNedMps = vector(...velocityMps.map(at));
    const attitude = {
      rollRad: at(rollRad),
      pitchRad: at(pitchRad),
      yawRad: (at(yawRad) + 2 * Math.PI) % (2 * Math.PI),
    };
    const isWhole = (values: object): boolean => Object.values(values).every(Number.isFinite);
    return {
      status: statuses?.[row],
      satellitesUsed: at(satellites),
      hdop: positiveOrNaN(at(hdops)),
      positionCovarianceM2: covarianceOfSigmas(at(northM), at(eastM), at(verticalM)),
      velocityNedMps: isWhole(velocityNedMps) ? velocityNedMps : undefined,
      attitude: isWhole(attitude) ? attitude : undefined,
    };
  };
}

function reportUnreadNumbers(table: DetailColumns, { warnings }: ReadContext): void {
  const numeric = (Object.keys(HEADINGS) as DetailRole[]).filter((role) => role !== 'status');
  for (const { heading, cells } of numeric.flatMap((role) => table[role] ?? [])) {
    const unread = cells.find((cell) => Number.isNaN(readNumber(cell)) && !meansMissing(cell));
    if (unread === undefined) continue;
    warnings.push(
      `Values such as ${quote(unread)} under ${quote(heading.text)} are not numbers, and were left out.`,
    );
  }
}

function numbersOf(column: Column | undefined, factor = 1): number[] | undefined {
  return column?.cells.map((cell) => factor * readNumber(cell));
}

/** The σ of north, east and height. A horizontal accuracy is taken as the DRMS, √(σN² + σE²). */
function readSigmasM(
  { northSigma, eastSigma, verticalSigma, horizontalAccuracy }: DetailColumns,
  { isRaw, dialect }: Clues,
  { warnings }: ReadContext,
): (number[] | undefined)[] {
  const usualUnit = isRaw && dialect?.name !== 'PX4' ? 'mm' : 'm';
  const metresOf = (column: Column | undefined, factor = 1): number[] | undefined =>
    column && numbersOf(column, factor * METRES_PER_UNIT[statedUnit(column.heading) ?? usualUnit]);
  const horizontal = northSigma && eastSigma ? [northSigma, eastSigma] : [horizontalAccuracy];
  const used = [...horizontal, verticalSigma].filter((column) => column !== undefined);
  const withoutUnit = used.filter(({ heading }) => !statedUnit(heading));
  if (withoutUnit.length > 0) {
    const names = withoutUnit.map(({ heading }) => quote(heading.text));
    warnings.push(`The values under ${listed(names, 'and')} were taken to be in ${usualUnit}.`);
  }
  if (northSigma && eastSigma) {
    return [northSigma, eastSigma, verticalSigma].map((column) => metresOf(column));
  }

  if (horizontalAccuracy) {
    warnings.push(
      `The accuracy under ${quote(horizontalAccuracy.heading.text)} was taken as the horizontal RMS error, shared equally by north and east.`,
    );
  }
  const eachAxisM = metresOf(horizontalAccuracy, Math.SQRT1_2);
  return [eachAxisM, eachAxisM, metresOf(verticalSigma)];
}

/**
 * The velocity north, east and down. Raw integers have a scale that differs from message to
 * message.
 */
function readVelocitiesMps(table: DetailColumns, { isRaw }: Clues): (number[] | undefined)[] {
  const mpsOf = (column: Column | undefined, sign = 1): number[] | undefined => {
    const unit = column && statedUnit(column.heading);
    return unit === 'm' || (!unit && !isRaw) ? numbersOf(column, sign) : undefined;
  };
  const downMps = mpsOf(table.downVelocity) ?? mpsOf(table.upVelocity, -1);
  return [mpsOf(table.northVelocity), mpsOf(table.eastVelocity), downMps];
}

/** Logs have angles in degrees and in radians, so one without a unit is left out. */
function readAnglesRad(column: Column | undefined): number[] | undefined {
  if (!column) return undefined;
  if (says(column.heading, 'rad')) return numbersOf(column);
  const isInDegrees = says(column.heading, 'deg', 'degrees') || column.heading.text.includes('°');
  return isInDegrees ? numbersOf(column, toRadians(1)) : undefined;
}

const STATUS_WORDS: [pattern: RegExp, status: number][] = [
  [/^(?:none|nofix|nosoln|nosolution|invalid)$/, FixStatus.none],
  [/^(?:single|spp|autonomous|standalone|[23]d(?:fix)?)$/, FixStatus.single],
  [/^(?:dgnss|dgps|sbas|waas|differential|3ddiff)$/, FixStatus.dgnss],
  [/^(?:(?:rtk)?float|ppp)$/, FixStatus.float],
  [/^(?:(?:rtk)?fixed|rtkfix)$/, FixStatus.fixed],
  [/^(?:coasting|deadreckoning|dr|estimated)$/, FixStatus.coasting],
];

type StatusCodes = [source: string, statusOfCode: Partial<Record<number, number>>];

const { none, single, dgnss, float, fixed, coasting } = FixStatus;
/** GPS_FIX_TYPE of MAVLink, which PX4 follows too. */
const MAVLINK_CODES = { 0: none, 1: none, 2: single, 3: single, 4: dgnss, 5: float, 6: fixed };
/**
 * The fixType of UBX-NAV-PVT. Its 4 is GNSS together with dead reckoning, and 5 gives only the
 * time.
 */
const UBLOX_CODES = { 0: none, 1: coasting, 2: single, 3: single, 4: single, 5: none };

/**
 * Programs number the kinds of fix differently, so numbers are read only where their source is
 * known.
 */
function statusCodesOf({ key }: Heading, dialect: Dialect | undefined): StatusCodes | undefined {
  if (key === 'q') return ['RTKLIB', STATUS_OF_RTKLIB_QUALITY];
  if (/^(?:fix|gps|gga)quality$/.test(key)) return ['NMEA', STATUS_OF_GGA_QUALITY];
  if (key !== 'fixtype') return undefined;
  if (dialect?.name === 'u-blox') return ['u-blox', UBLOX_CODES];
  return ['MAVLink', 'PX4'].includes(dialect?.name ?? '') ? ['MAVLink', MAVLINK_CODES] : undefined;
}

function readStatuses(
  { heading, cells }: Column,
  dialect: Dialect | undefined,
  { warnings }: ReadContext,
): (number | undefined)[] {
  const [source, codes] = statusCodesOf(heading, dialect) ?? [];
  const statusOf = (cell: string): number | undefined => {
    const word = cell.toLowerCase().replace(/[^a-z\d]/g, '');
    return codes?.[readNumber(cell)] ?? STATUS_WORDS.find(([pattern]) => pattern.test(word))?.[1];
  };
  const statuses = new Map([...new Set(cells)].map((cell) => [cell, statusOf(cell)]));
  const values = [...statuses.keys()];
  if (source && values.some((cell) => !Number.isNaN(readNumber(cell)))) {
    warnings.push(`The numbers under ${quote(heading.text)} were taken as those of ${source}.`);
  }
  const unread = values.find(
    (cell) => !/^(?:|unknown)$/i.test(cell) && statuses.get(cell) === undefined,
  );
  if (unread !== undefined) {
    warnings.push(
      `Values such as ${quote(unread)} under ${quote(heading.text)} name no known kind of fix, so the status of those epochs is unknown.`,
    );
  }
  return cells.map((cell) => statuses.get(cell));
}

/** A table's altitudes, with the unit and the datum that it states or betrays. */
import { quote } from '@shared/errors';
import type { AltitudeUnit, Datum } from '@shared/tracks/trackOptions';
import { METRES_PER_FOOT } from '@shared/units';
import { groupsThousands, readNumber, type Separator } from '../../text/numbers';
import type { ReadContext } from '../context';
import type { Column } from './columns';
import { statedDatum, statedUnit, type Heading } from './headings';
import type { Dialect } from './dialects';

/** ADS-B gives altitude in steps of 25 ft. */
const ADSB_STEP_FT = 25;
/** Few aircraft pass this in metres, and airliners pass it in feet within minutes. */
const HIGH = 16_000;
const ADSB_KEYS = /^(?:icao24|squawk|verticalrate|vertrate|hexident)$/;
const UNIT_SUFFIX = /(?<=\d) ?(ft|feet|m|')$/i;

interface Clues {
  headings: Heading[];
  dialect: Dialect | undefined;
  decimalMark: Separator;
}

export function readAltitudes(
  column: Column,
  clues: Clues,
  context: ReadContext,
): { altitudes: number[]; datum: Datum } {
  const { heading, cells } = column;
  const otherMark = clues.decimalMark === '.' ? ',' : '.';
  const thousands = groupsThousands(cells, otherMark) ? otherMark : undefined;
  const altitudes = cells.map((cell) =>
    /^ground$/i.test(cell) ? 0 : readNumber(cell.replace(UNIT_SUFFIX, ''), thousands),
  );
  const unread = cells.filter(
    (cell, row) => Number.isNaN(altitudes[row]) && !/^(?:|-+|nan|n\/?a|null|none)$/i.test(cell),
  );
  if (unread.length > 0) {
    context.warnings.push(
      `${unread.length} of the altitudes, such as ${quote(unread[0])}, are not numbers, and were left out.`,
    );
  }

  const suffix = cells
    .slice(0, 1000)
    .map((cell) => UNIT_SUFFIX.exec(cell)?.[1])
    .find(Boolean);
  const written = suffix === undefined ? undefined : /^m$/i.test(suffix) ? 'm' : 'ft';
  const values = altitudes.filter(Boolean);
  const isAdsb = clues.headings.some(({ key }) => ADSB_KEYS.test(key));
  const isFromFeet = comesInSteps(values, ADSB_STEP_FT * METRES_PER_FOOT);
  // Someone may have converted a program's table, and left its headings.
  const usual =
    isFromFeet && clues.dialect?.altitudeUnit === 'ft' ? undefined : clues.dialect?.altitudeUnit;
  context.reading.altitudeField = heading.text;
  context.reading.altitudeUnit =
    written ?? statedUnit(heading) ?? usual ?? guessUnit(heading, values, isAdsb, context);

  const isPressure = isAdsb || isFromFeet;
  const datum =
    statedDatum(heading) ??
    clues.dialect?.datum ??
    (isPressure && !/geo|gps|gnss/.test(heading.key) ? 'pressure' : 'sea-level');
  return { altitudes, datum };
}

/** Resampling takes many values off their steps, but chance puts one in 25 on them at most. */
function comesInSteps(values: number[], step: number): boolean {
  const onSteps = values.filter(
    (value) => Math.abs(value - step * Math.round(value / step)) < 0.011,
  );
  return new Set(onSteps).size > 1 && onSteps.length > 0.4 * values.length;
}

function guessUnit(
  heading: Heading,
  values: number[],
  isAdsb: boolean,
  context: ReadContext,
): AltitudeUnit {
  const guess = (unit: AltitudeUnit, reason: string): AltitudeUnit => {
    const [name, other] = unit === 'm' ? ['metres', 'ft'] : ['feet', 'm'];
    const text = `The altitudes under ${quote(heading.text)} could be in feet or metres, and were taken as ${name}${reason}.`;
    if (values.length > 0) context.doubt('altitudeUnit', text, other);
    return unit;
  };
  if (comesInSteps(values, ADSB_STEP_FT * METRES_PER_FOOT))
    return guess('m', ', as they then come in steps of 25 ft');
  const isVaried =
    new Set(values.filter((value) => value % (2 * ADSB_STEP_FT) === ADSB_STEP_FT)).size >= 10;
  if (comesInSteps(values, ADSB_STEP_FT) && (isAdsb || isVaried))
    return guess('ft', ', as they come in steps of 25');
  const high = values.filter((value) => value > HIGH);
  return high.length > 0.1 * values.length ? guess('ft', ', as they are so high') : guess('m', '');
}

/** Works out which flight each row of a table belongs to, from its aircraft and its call sign. */
import type { Column } from './headings';
import type { Table } from './layout';

/** A call sign that is on fewer rows than this was garbled in reception. */
const MIN_CALLSIGN_ROWS = 5;
/**
 * If only the call sign tells aircraft apart, and rare ones have over this share of the rows, they
 * are real.
 */
const MAX_GARBLED_SHARE = 0.05;

/**
 * Gives the name of each row's flight. A row that names none belongs to the flight of the row
 * before it.
 */
export function flightNamesOf({ flight, callsign, lines }: Table, isChosen: boolean): string[] {
  if (!flight || (!isChosen && !labelsFlights(flight))) return lines.map(() => '');
  if (isChosen || !callsign) return filled(flight.cells);
  if (callsign.heading === flight.heading) return validSigns(callsign.cells, MAX_GARBLED_SHARE);

  // One aircraft flies several flights, each under its own call sign.
  const owners = filled(flight.cells);
  const names = [...owners];
  for (const [owner, rows] of Map.groupBy(owners.keys(), (row) => owners[row])) {
    validSigns(
      rows.map((row) => callsign.cells[row]),
      0.5,
    ).forEach((sign, i) => {
      if (sign !== '') names[rows[i]] = `${sign} (${owner})`;
    });
  }
  return names;
}

/**
 * Replaces each garbled call sign by the one before it, unless over `maxShare` of the rows have
 * one.
 */
function validSigns(signs: string[], maxShare: number): string[] {
  const rowsOf = Map.groupBy(signs, (sign) => sign);
  const isGarbled = (sign: string): boolean =>
    sign !== '' && (rowsOf.get(sign)?.length ?? 0) < MIN_CALLSIGN_ROWS;
  if (signs.filter(isGarbled).length > maxShare * signs.length) return filled(signs);
  return filled(signs.map((sign) => (isGarbled(sign) ? '' : sign)));
}

/** A column names flights only if its values repeat, which row numbers and waypoint names do not. */
function labelsFlights({ cells }: Column): boolean {
  const labels = cells.filter(Boolean);
  return new Set(labels).size <= labels.length / 2;
}

function filled(cells: string[]): string[] {
  let last = cells.find(Boolean) ?? '';
  return cells.map((cell) => {
    if (cell !== '') last = cell;
    return last;
  });
}

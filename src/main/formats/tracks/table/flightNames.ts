import type { Table } from './layout';
import type { Column } from './headings';

/** A call sign on fewer rows than this is a garbled one. */
const MIN_CALLSIGN_ROWS = 5;
/** Where only the call sign tells aircraft apart, more odd rows than this are other aircraft. */
const MAX_GARBLED_SHARE = 0.05;

/** For each row, the name of its flight. A row that names none goes with the one before it. */
export function flightNamesOf({ flight, callsign, lines }: Table, isChosen: boolean): string[] {
  if (!flight || (!isChosen && !labelsFlights(flight))) return lines.map(() => '');
  if (isChosen || !callsign) return filled(flight.cells);
  if (callsign.heading === flight.heading) return soundSigns(callsign.cells, MAX_GARBLED_SHARE);

  // One aircraft flies several flights, each under its own call sign.
  const owners = filled(flight.cells);
  const names = [...owners];
  for (const [owner, rows] of Map.groupBy(owners.keys(), (row) => owners[row])) {
    soundSigns(
      rows.map((row) => callsign.cells[row]),
      0.5,
    ).forEach((sign, i) => {
      if (sign !== '') names[rows[i]] = `${sign} (${owner})`;
    });
  }
  return names;
}

/** Replaces garbled call signs, unless they would be over `mostShare` of the rows. */
function soundSigns(signs: string[], mostShare: number): string[] {
  const rowsOf = Map.groupBy(signs, (sign) => sign);
  const isGarbled = (sign: string): boolean =>
    sign !== '' && (rowsOf.get(sign)?.length ?? 0) < MIN_CALLSIGN_ROWS;
  if (signs.filter(isGarbled).length > mostShare * signs.length) return filled(signs);
  return filled(signs.map((sign) => (isGarbled(sign) ? '' : sign)));
}

/** A column of row numbers or waypoint names does not. */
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

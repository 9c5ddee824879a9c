import type { Column, Table } from './columns';

/** A call sign on fewer rows than this is a garbled one. */
const LEAST_CALLSIGN_ROWS = 10;

/** For each row, the name of its flight. A row that names none goes with the one before it. */
export function flightNamesOf({ flight, callsign, lines }: Table, isChosen: boolean): string[] {
  if (!flight || (!isChosen && !labelsFlights(flight))) return lines.map(() => '');
  const owners = filled(flight.cells);
  if (!callsign || callsign.heading === flight.heading || isChosen) return owners;

  // One aircraft flies several flights, each under its own call sign.
  const names = [...owners];
  for (const [owner, rows] of Map.groupBy(owners.keys(), (row) => owners[row])) {
    const signs = rows.map((row) => callsign.cells[row]);
    const counts = Map.groupBy(signs, (sign) => sign);
    const isSound = (sign: string): boolean =>
      (counts.get(sign)?.length ?? 0) >= Math.min(LEAST_CALLSIGN_ROWS, rows.length / 2);
    filled(signs.map((sign) => (isSound(sign) ? sign : ''))).forEach((sign, i) => {
      if (sign !== '') names[rows[i]] = `${sign} (${owner})`;
    });
  }
  return names;
}

/** A column of row numbers or waypoint names does not. */
function labelsFlights({ cells }: Column): boolean {
  const labels = cells.filter(Boolean);
  return new Set(labels).size <= labels.length / 2;
}

function filled(cells: string[]): string[] {
  let last = cells.find(Boolean) ?? '';
  return cells.map((cell) => (last = cell || last));
}

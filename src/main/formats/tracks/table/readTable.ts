import { InputError, quote } from '@shared/errors';
import { COLUMN_ROLES } from '@shared/tracks/trackOptions';
import type { RawFix, ReadContext, ReadTracks } from '../context';
import { readAltitudes, readSeparationsM } from './altitudes';
import { detailReader, detailRolesOf } from './details';
import { dialectOf } from './dialects';
import { flightNamesOf } from './flightNames';
import { checkChosenColumns, headingList, rolesOf, type Roles } from './headings';
import { gatherColumns, findLayout, type Table, type Layout } from './layout';
import { hasIntegerPositions, readPositions } from './positions';
import { readTimes } from './times';
import { withUsableTimes, spreadOverMinutes } from './truncatedTimes';

/**
 * Reads any table that has a position on each row. If its columns are not known, it gives no track,
 * and an assumption says why.
 */
export function readTable(text: string, context: ReadContext): ReadTracks {
  const { fileName, options, reading } = context;
  const layout = findLayout(text, options.columns);
  if (!layout) {
    throw new InputError(
      `${fileName} is not a kind of file that Pelorus reads: a track (GPX, KML, KMZ, IGC, NMEA, GeoJSON, CSV, XLSX, RTKLIB .pos), ` +
        'a sky (YUMA, SEM, TLE, OMM, RINEX navigation), RINEX observations, a scenario or a run',
    );
  }
  const { headings, delimiter } = layout;
  const dialect = dialectOf(headings);
  const format = dialect ? `CSV (${dialect.name})` : 'CSV';
  checkChosenColumns(headings, options.columns);
  const roles = chooseRoles(layout, context);
  const { lat, lon } = roles;
  reading.headings = headings.map((heading) => heading.text);
  reading.columns = Object.fromEntries(
    COLUMN_ROLES.flatMap((role) =>
      roles[role] === undefined ? [] : [[role, headings[roles[role]].text]],
    ),
  );
  if (lat === undefined || lon === undefined) {
    const message = `No heading is known to mean latitude and longitude; ${headingList(headings)}. Give --column lat=HEADING --column lon=HEADING, and so for time and altitude.`;
    context.assumptions.push({ option: 'columns', message });
    return { format, tracks: [] };
  }

  const detailRoles = context.isSolution ? detailRolesOf(headings, dialect) : {};
  const gathered = gatherColumns(text, layout, { ...roles, ...detailRoles, lat, lon }, context);
  const table = withUsableTimes(gathered, context);
  if (table.time) reading.columns.time = table.time.heading.text;
  if (table.date) reading.columns.date = table.date.heading.text;
  warnOfMissingColumns(table, context);
  const decimalMark = decimalMarkOf(table, delimiter);
  const likelyOrder = decimalMark === ',' || delimiter === ';' ? 'dmy' : 'mdy';
  const utcMs = readTimes(table, { likelyOrder, dialect }, context);
  if (utcMs.every(Number.isNaN) && reportUnreadTimes(table, context)) return { format, tracks: [] };
  const { latDeg, lonDeg } = readPositions(table, dialect, context);
  const clues = {
    headings,
    dialect,
    decimalMark,
    delimiter,
    utcMs,
    hasIntegerPositions: hasIntegerPositions(table),
  };
  const heights = table.altitude && readAltitudes(table.altitude, clues, context);
  const separationsM = heights && readSeparationsM(table, heights.altitudes, context);
  const detailsAt = context.isSolution
    ? detailReader(table, { dialect, isRaw: clues.hasIntegerPositions }, context)
    : undefined;
  const fixes = table.lines.map((line, row): RawFix => ({
    utcMs: utcMs[row],
    latDeg: latDeg[row],
    lonDeg: lonDeg[row],
    altitude: heights?.altitudes[row] ?? NaN,
    geoidSeparationM: separationsM?.[row],
    line,
    details: detailsAt?.(row),
  }));

  const names = flightNamesOf(table, options.columns?.flight !== undefined);
  if (!names.some(Boolean)) delete reading.columns.flight;
  const tracks = [...Map.groupBy(fixes, (_, row) => names[row])].flatMap(([name, members]) => {
    spreadOverMinutes(members, context);
    return context.trackOf(name, members, heights?.datum ?? 'sea-level');
  });
  return { format, tracks };
}

/** A column that is empty in the first rows gives way to one that is not. */
function chooseRoles({ headings, sample }: Layout, { options }: ReadContext): Roles {
  const isFilled = (column: number): boolean => sample.some(({ cells }) => cells[column]);
  const filled = Object.entries(
    rolesOf(headings, options.columns, isFilled) as Record<string, number | undefined>,
  );
  const roles: Roles = {
    ...rolesOf(headings, options.columns),
    ...Object.fromEntries(filled.filter(([, column]) => column !== undefined)),
  };
  const isOther = (column: number): boolean => column !== roles.time && isFilled(column);
  // u-blox gives its ellipsoidal heights under a plain "height", beside "hMSL".
  const isUblox = roles.altitude !== undefined && headings[roles.altitude].key === 'hmsl';
  const height = headings.findIndex(({ key }) => key === 'height');
  if (isUblox && height >= 0) roles.ellipsoidal ??= height;
  return { ...roles, otherTime: rolesOf(headings, {}, isOther).time };
}

/**
 * Tells the user that no time in the column could be read. It gives false if there is no such
 * column.
 */
function reportUnreadTimes({ time, date, lines }: Table, context: ReadContext): boolean {
  const column = time ?? date;
  const row = column?.cells.findIndex(Boolean) ?? -1;
  if (!column || row < 0) return false;
  const cells = [date, time].flatMap((each) => each?.cells[row] ?? []).join(' ');
  const message = `At line ${lines[row]}, ${quote(cells)} is not a time. Give --column time=HEADING, or time=none for a route.`;
  context.assumptions.push({ option: 'columns', message });
  return true;
}

function decimalMarkOf({ lat, lon }: Table, delimiter: string): '.' | ',' {
  // A spreadsheet takes a pair in one cell for text and leaves its decimal points, so the delimiter
  // decides.
  if (lat.heading === lon.heading) return delimiter === ';' ? ',' : '.';
  return lat.cells.slice(0, 1000).some((cell) => cell.includes(',')) ? ',' : '.';
}

function warnOfMissingColumns(table: Table, { options, assumptions }: ReadContext): void {
  const tell = (role: 'time' | 'altitude', outcome: string): void => {
    if (options.columns?.[role] !== undefined) return;
    const message = `No heading is known to mean ${role}, so ${outcome}. If there is one, give --column ${role}=HEADING.`;
    assumptions.push({ option: 'columns', message });
  };
  if (!table.time && !table.date && !table.gpsSeconds && !table.hour) {
    tell('time', 'the rows were taken as a route');
  }
  if (!table.altitude) tell('altitude', 'the track has no heights');
}

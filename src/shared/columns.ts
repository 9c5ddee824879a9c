/** A table is a set of named columns of one length. A value that does not exist is NaN. */
export type Columns<Name extends string> = Record<Name, Float64Array>;

export function emptyColumn(length: number): Float64Array {
  return new Float64Array(length).fill(NaN);
}

function buildColumns<Name extends string>(
  names: readonly Name[],
  build: (name: Name) => Float64Array,
): Columns<Name> {
  return Object.fromEntries(names.map((name) => [name, build(name)])) as Columns<Name>;
}

export function emptyColumns<Name extends string>(
  names: readonly Name[],
  length: number,
): Columns<Name> {
  return buildColumns(names, () => emptyColumn(length));
}

export function mapColumns<Name extends string>(
  columns: Columns<Name>,
  map: (column: Float64Array, name: Name) => Float64Array,
): Columns<Name> {
  return buildColumns(Object.keys(columns) as Name[], (name) => map(columns[name], name));
}

/** A copy of the first `length` rows. */
export function headOf<Name extends string>(columns: Columns<Name>, length: number): Columns<Name> {
  return mapColumns(columns, (column) => column.slice(0, length));
}

/** A copy of some rows, in the order given. */
export function rowsOf<Name extends string>(
  columns: Columns<Name>,
  rows: readonly number[],
): Columns<Name> {
  return mapColumns(columns, (column) => Float64Array.from(rows, (row) => column[row]));
}

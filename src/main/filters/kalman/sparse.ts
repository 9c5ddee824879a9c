export type Entries = Pick<SparseMatrix, 'rows' | 'columns' | 'values' | 'count'>;

export function copyEntries({ rows, columns, values, count }: Entries): Entries {
  return {
    rows: rows.slice(0, count),
    columns: columns.slice(0, count),
    values: values.slice(0, count),
    count,
  };
}

/** The non-zero entries of a square matrix. Refilling it allocates nothing. */
export class SparseMatrix {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  count = 0;

  /** It has room for `size` by `size` entries. */
  constructor(size: number) {
    this.rows = new Int32Array(size * size);
    this.columns = new Int32Array(size * size);
    this.values = new Float64Array(size * size);
  }

  clear(): void {
    this.count = 0;
  }

  put(row: number, column: number, value: number): void {
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  /** Puts an entry off the diagonal, and its mirror image. */
  putPair(row: number, column: number, value: number): void {
    this.put(row, column, value);
    this.put(column, row, value);
  }

  /** h M hᵀ */
  quadraticForm({ values: h }: SparseRow): number {
    const { rows, columns, values, count } = this;
    let sum = 0;
    for (let entry = 0; entry < count; entry++) {
      sum += h[rows[entry]] * values[entry] * h[columns[entry]];
    }
    return sum;
  }
}

/** One row of a matrix, with a list of the columns in which it is not zero. */
export class SparseRow {
  readonly columns: Int32Array;
  /** This is the whole row, zeros included, so it is indexed by column. */
  readonly values: Float64Array;
  count = 0;

  constructor(size: number) {
    this.columns = new Int32Array(size);
    this.values = new Float64Array(size);
  }

  clear(): void {
    while (this.count > 0) this.values[this.columns[--this.count]] = 0;
  }

  put(column: number, value: number): void {
    this.columns[this.count++] = column;
    this.values[column] = value;
  }

  /** The scalar product with the elements of `vector` from `offset` on. */
  dot(vector: Float64Array, offset = 0): number {
    const { columns, values, count } = this;
    let sum = 0;
    for (let entry = 0; entry < count; entry++) {
      sum += values[columns[entry]] * vector[offset + columns[entry]];
    }
    return sum;
  }
}

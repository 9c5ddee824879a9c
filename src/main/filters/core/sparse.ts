/** The non-zero entries of a square matrix. Refilling it allocates nothing. */
export class SparseMatrix {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  count = 0;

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
}

/** The non-zero entries of one row. */
export class SparseRow {
  readonly columns: Int32Array;
  readonly values: Float64Array;
  count = 0;

  constructor(size: number) {
    this.columns = new Int32Array(size);
    this.values = new Float64Array(size);
  }

  clear(): void {
    this.count = 0;
  }

  put(column: number, value: number): void {
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }
}

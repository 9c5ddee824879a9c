/**
 * Packs plain data with columns in it into bytes, for SQLite and for HTTP. The bytes are the length of a JSON header
 * (uint32), the header, then each column. All is little-endian, and columns start at multiples of
 * 8 bytes. In the header, a column is { "$column": type, "offset": bytes, "length": elements },
 * its offset counted from the first column.
 */
const COLUMN_TYPES = { f64: Float64Array, u32: Uint32Array, i16: Int16Array, u8: Uint8Array };
const PREFIX_BYTES = 4;

type ColumnType = keyof typeof COLUMN_TYPES;

interface ColumnConstructor {
  new (buffer: ArrayBuffer, byteOffset?: number, length?: number): ArrayBufferView;
  BYTES_PER_ELEMENT: number;
}

interface ColumnReference {
  $column: ColumnType;
  offset: number;
  length: number;
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / 8) * 8;
}

function typeOfColumn(column: ArrayBufferView): ColumnType {
  const types = Object.keys(COLUMN_TYPES) as ColumnType[];
  const type = types.find((each) => column instanceof COLUMN_TYPES[each]);
  if (!type) throw new Error(`Cannot pack a ${column.constructor.name}`);
  return type;
}

/**
 * These are the parts of a packed object. The columns are views of the data's own, in the header's
 * order.
 */
export interface Layout {
  header: Uint8Array;
  columns: { offset: number; bytes: Uint8Array }[];
  packedBytes: number;
}

export function layOut(data: object): Layout {
  const columns: Layout['columns'] = [];
  let columnBytes = 0;
  const json = JSON.stringify(data, (_key, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    const $column = typeOfColumn(value);
    const offset = columnBytes;
    const length = value.byteLength / COLUMN_TYPES[$column].BYTES_PER_ELEMENT;
    columns.push({
      offset,
      bytes: new Uint8Array(value.buffer, value.byteOffset, value.byteLength),
    });
    columnBytes += aligned(value.byteLength);
    return { $column, offset, length } satisfies ColumnReference;
  });

  const header = new TextEncoder().encode(json);
  return { header, columns, packedBytes: aligned(PREFIX_BYTES + header.length) + columnBytes };
}

export function pack(data: object): Uint8Array<ArrayBuffer> {
  const { header, columns, packedBytes } = layOut(data);
  const start = aligned(PREFIX_BYTES + header.length);
  const packed = new Uint8Array(packedBytes);
  new DataView(packed.buffer).setUint32(0, header.length, true);
  packed.set(header, PREFIX_BYTES);
  for (const { offset, bytes } of columns) packed.set(bytes, start + offset);
  return packed;
}

function isColumnReference(value: unknown): value is ColumnReference {
  return typeof value === 'object' && value !== null && '$column' in value;
}

/** Gives the data of a header, with each column as `columnOf` makes it. */
export function parseHeader(
  header: Uint8Array,
  columnOf: (Column: ColumnConstructor, reference: ColumnReference) => ArrayBufferView,
): unknown {
  return JSON.parse(new TextDecoder().decode(header), (_key, value: unknown) =>
    isColumnReference(value) ? columnOf(COLUMN_TYPES[value.$column], value) : value,
  );
}

/** The columns may be views of `packed`. */
export function unpack(packed: Uint8Array): unknown {
  // Bytes that share their buffer are copied: columns need alignment, and must not reach outside.
  const { buffer } =
    packed.byteLength === packed.buffer.byteLength ? packed : new Uint8Array(packed);
  const headerBytes = new DataView(buffer).getUint32(0, true);
  const start = aligned(PREFIX_BYTES + headerBytes);
  return parseHeader(
    new Uint8Array(buffer, PREFIX_BYTES, headerBytes),
    (Column, { offset, length }) => new Column(buffer as ArrayBuffer, start + offset, length),
  );
}

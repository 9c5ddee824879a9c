/**
 * Reads rows straight from the pages of a SQLite file (sqlite.org/fileformat2.html). SQLite itself
 * reaches a row only through the header, the schema and every page above it in its b-tree. Here a
 * row needs only its own leaf page and its overflow pages.
 */
import { isUtf8 } from 'node:buffer';
import { fstatSync, readSync } from 'node:fs';

const TABLE_LEAF = 0x0d;
const TABLE_INTERIOR = 0x05;
const LEAF_HEADER_BYTES = 8;
const PAGE_NUMBER_BYTES = 4;
/** The first byte of a lower page number is 0, which is the type of no b-tree page. */
const MAX_PAGES = 2 ** 24;
/** The serial types of integers are 1 to 6, and those of the constants 0 and 1 are 8 and 9. */
const FIXED_VALUE_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
const [FLOAT, ZERO, ONE, FIRST_BLOB] = [7, 8, 9, 12];
/** No table of an archive has a longer record header. */
const MAX_HEADER_BYTES = 40;
export const MAX_ROWS = 2 ** 31;

/** `undefined` stands for a value whose bytes are missing or are not valid UTF-8. */
export type Value = null | number | string | Uint8Array | undefined;

/** A cell is SQLite's name for a table's row on a page. Its values have not been read yet. */
export interface Cell {
  rowid: number;
  /**
   * It has a letter for each column: N for null, I for an integer, F for a float, T for text, B for
   * a blob.
   */
  shape: string;
  /** It was found by searching a damaged page, so it may be an old copy of a row. */
  isCarved: boolean;
  serialTypes: number[];
  headerBytes: number;
  payloadBytes: number;
  /** This locates the part of the payload that is on the leaf page. */
  local: { position: number; length: number };
  firstOverflowPage: number;
}

export class PageFile {
  readonly pageCount: number;

  constructor(
    private readonly file: number,
    private readonly pageBytes: number,
    private readonly mayBeDamaged: boolean,
  ) {
    this.pageCount = Math.ceil(fstatSync(file).size / pageBytes);
  }

  /** Gives the cells of one page, whatever table it belongs to. Pages are numbered from 1. */
  cellsOf(pageNumber: number): Cell[] {
    const start = (pageNumber - 1) * this.pageBytes;
    const head = Buffer.alloc(PAGE_NUMBER_BYTES);
    this.read(head, start);
    // An overflow page starts with the number of the next, and most of a file is such pages.
    const nextPage = head.readUInt32BE();
    if (nextPage > 0 && nextPage < MAX_PAGES) return [];

    const page = Buffer.alloc(this.pageBytes);
    this.read(page, start);
    // A page that has become an interior one still has the rows that it had as a leaf.
    if (page[0] === TABLE_INTERIOR && page.readUInt32BE(LEAF_HEADER_BYTES) < MAX_PAGES) return [];
    const offsets = page[0] === TABLE_LEAF ? cellOffsetsOf(page) : undefined;
    const cells = (offsets ?? []).flatMap((offset) => this.cellAt(page, start, offset) ?? []);
    const isIntactLeaf = cells.length > 0 && cells.length === offsets?.length;
    return isIntactLeaf || !this.mayBeDamaged ? cells : this.carve(page, start, cells);
  }

  /**
   * Gives only the values that are on the leaf page, which spares reading a blob for the id before
   * it.
   */
  leadingValuesOf(cell: Cell): Value[] {
    return this.valuesOf({ ...cell, payloadBytes: cell.local.length });
  }

  valuesOf(cell: Cell): Value[] {
    const payload = this.payloadOf(cell);
    let end = cell.headerBytes;
    return cell.serialTypes.map((type) => {
      const start = end;
      end += valueBytes(type);
      if (end > start && end > payload.length) return undefined;
      return decode(type, payload.subarray(start, end));
    });
  }

  /** Tries every offset of a page that is not an intact leaf, as it may be a damaged one. */
  private carve(page: Buffer, start: number, listed: Cell[]): Cell[] {
    const cells = [...listed];
    for (let offset = LEAF_HEADER_BYTES; offset < page.length; offset++) {
      const cell = page[offset] === 0 ? undefined : this.cellAt(page, start, offset);
      if (cell) cells.push({ ...cell, isCarved: true });
    }
    return cells;
  }

  /** Gives undefined unless the sizes of the record's values add up to exactly its stated size. */
  private cellAt(page: Buffer, pageStart: number, offset: number): Cell | undefined {
    const reader = new VarintReader(page, offset);
    const payloadBytes = reader.next();
    const rowid = reader.next();
    const payloadOffset = reader.offset;
    const headerBytes = reader.next();
    if (headerBytes < 2 || headerBytes > MAX_HEADER_BYTES) return undefined;
    if (payloadBytes < headerBytes || rowid >= MAX_ROWS) return undefined;
    const serialTypes: number[] = [];
    while (reader.offset < payloadOffset + headerBytes) serialTypes.push(reader.next());
    const statedBytes = serialTypes.reduce((sum, type) => sum + valueBytes(type), headerBytes);
    if (statedBytes !== payloadBytes || reader.offset !== payloadOffset + headerBytes) {
      return undefined;
    }

    const length = this.localBytes(payloadBytes);
    const overflows = length < payloadBytes;
    const localEnd = payloadOffset + length;
    if (localEnd + (overflows ? PAGE_NUMBER_BYTES : 0) > page.length) return undefined;
    return {
      rowid,
      shape: serialTypes.map(letterOf).join(''),
      isCarved: false,
      serialTypes,
      headerBytes,
      payloadBytes,
      local: { position: pageStart + payloadOffset, length },
      firstOverflowPage: overflows ? page.readUInt32BE(localEnd) : 0,
    };
  }

  /** Says how much of a payload stays on a table's leaf page, by section 1.6 of the format. */
  private localBytes(payloadBytes: number): number {
    const maxLocal = this.pageBytes - 35;
    if (payloadBytes <= maxLocal) return payloadBytes;
    const minLocal = Math.floor(((this.pageBytes - 12) * 32) / 255) - 23;
    const fitting = minLocal + ((payloadBytes - minLocal) % (this.pageBytes - PAGE_NUMBER_BYTES));
    return fitting <= maxLocal ? fitting : minLocal;
  }

  /** Gives as much of the payload as the chain of overflow pages leads to. */
  private payloadOf({ payloadBytes, local, firstOverflowPage }: Cell): Buffer {
    const payload = Buffer.alloc(Math.min(payloadBytes, this.pageCount * this.pageBytes));
    let filled = this.read(payload.subarray(0, local.length), local.position);
    const page = Buffer.alloc(this.pageBytes);
    let next = filled === local.length ? firstOverflowPage : 0;
    while (filled < payload.length && next >= 2 && next <= this.pageCount) {
      const length = this.read(page, (next - 1) * this.pageBytes);
      if (length <= PAGE_NUMBER_BYTES) break;
      filled += page.copy(payload, filled, PAGE_NUMBER_BYTES, length);
      next = length === this.pageBytes ? page.readUInt32BE() : 0;
    }
    return payload.subarray(0, filled);
  }

  /** Gives the number of bytes that were read. A bad sector reads as none. */
  private read(target: Buffer, position: number): number {
    try {
      return readSync(this.file, target, 0, target.length, position);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EIO') return 0;
      throw error;
    }
  }
}

/** Gives undefined if the page cannot hold as many cells as it says. */
function cellOffsetsOf(page: Buffer): number[] | undefined {
  const count = page.readUInt16BE(3);
  if (LEAF_HEADER_BYTES + 2 * count > page.length) return undefined;
  return Array.from({ length: count }, (_, i) => page.readUInt16BE(LEAF_HEADER_BYTES + 2 * i));
}

/**
 * A varint is big-endian, with seven bits in each byte. The eighth is set in all but the last byte.
 */
class VarintReader {
  constructor(
    private readonly bytes: Buffer,
    public offset: number,
  ) {}

  next(): number {
    let value = 0;
    for (let count = 0; count < 9; count++) {
      const byte = this.offset < this.bytes.length ? this.bytes[this.offset] : 0;
      this.offset++;
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) break;
    }
    return value;
  }
}

/** A reserved type has the size NaN. */
function valueBytes(serialType: number): number {
  if (serialType >= FIRST_BLOB) return Math.floor((serialType - FIRST_BLOB) / 2);
  return FIXED_VALUE_BYTES.at(serialType) ?? NaN;
}

function letterOf(serialType: number): string {
  if (serialType >= FIRST_BLOB) return serialType % 2 === 0 ? 'B' : 'T';
  if (serialType === FLOAT) return 'F';
  return serialType === 0 ? 'N' : 'I';
}

function decode(serialType: number, bytes: Buffer): Value {
  switch (letterOf(serialType)) {
    case 'B':
      return bytes;
    case 'T':
      return isUtf8(bytes) ? bytes.toString() : undefined;
    case 'F':
      return bytes.readDoubleBE();
    case 'I':
      if (serialType === ZERO || serialType === ONE) return serialType - ZERO;
      return bytes.length === 8 ? Number(bytes.readBigInt64BE()) : bytes.readIntBE(0, bytes.length);
    default:
      return null;
  }
}

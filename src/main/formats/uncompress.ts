/**
 * Unpacks Unix compress (.Z), which is LZW with codes that widen from 9 bits. GNSS archives used it
 * until 2020.
 */
const HEADER_BYTES = 3;
const WIDTH_MASK = 0x1f;
const CAN_CLEAR_MASK = 0x80;
const FIRST_WIDTH = 9;
const LAST_WIDTH = 16;
/** This code empties the dictionary. Each lower code stands for one byte. */
const CLEAR = 256;
/**
 * This is more than the longest dictionary entry, so doubling the output buffer always makes enough
 * room.
 */
const FIRST_CAPACITY_BYTES = 1 << 17;

/** Codes are packed from the lowest bit, in groups of eight. */
class CodeReader {
  width = FIRST_WIDTH;
  private bit = 8 * HEADER_BYTES;
  private widthStartBit = this.bit;

  constructor(private readonly bytes: Uint8Array) {}

  get hasMore(): boolean {
    return this.bit + this.width <= 8 * this.bytes.length;
  }

  take(): number {
    const { bytes, bit, width } = this;
    const at = Math.floor(bit / 8);
    const threeBytes = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
    this.bit += width;
    return (threeBytes >> (bit % 8)) & ((1 << width) - 1);
  }

  /** When the width changes, the rest of the current group of codes is padding. */
  changeWidth(width: number): void {
    const groupBits = 8 * this.width;
    this.widthStartBit += groupBits * Math.ceil((this.bit - this.widthStartBit) / groupBits);
    this.bit = this.widthStartBit;
    this.width = width;
  }
}

/**
 * Gives undefined if the content would be over `maxBytes`, and throws if it finds damage. The
 * format has no checksum and no end mark, so a file that is cut off gives its content up to there.
 */
export function uncompress(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
  const widest = bytes[2] & WIDTH_MASK;
  if (widest < FIRST_WIDTH || widest > LAST_WIDTH) throw new Error('not LZW');
  const canClear = (bytes[2] & CAN_CLEAR_MASK) !== 0;
  const firstEntry = canClear ? CLEAR + 1 : CLEAR;
  const codes = new CodeReader(bytes);
  // Each dictionary entry is kept as a start and a length in the output so far.
  const starts = new Uint32Array(1 << widest);
  const lengths = new Uint32Array(1 << widest);
  let nextEntry = firstEntry;
  let out = new Uint8Array(FIRST_CAPACITY_BYTES);
  let length = 0;
  let lastLength = 0;

  while (codes.hasMore) {
    const code = codes.take();
    if (canClear && code === CLEAR) {
      codes.changeWidth(FIRST_WIDTH);
      [nextEntry, lastLength] = [firstEntry, 0];
      continue;
    }
    // The new entry is the previous code's output, followed by the first byte of this one's.
    if (lastLength > 0 && nextEntry < starts.length) {
      starts[nextEntry] = length - lastLength;
      lengths[nextEntry++] = lastLength + 1;
    }
    if (code >= nextEntry) throw new Error('a code is not yet defined');
    lastLength = code < CLEAR ? 1 : lengths[code];
    if (length + lastLength > maxBytes) return undefined;
    if (length + lastLength > out.length) out = new Uint8Array(out.buffer.transfer(2 * out.length));
    if (code < CLEAR) {
      out[length++] = code;
    } else {
      // The copy goes byte by byte, as the newest entry overlaps the bytes that are being written.
      for (let i = 0; i < lastLength; i++) out[length++] = out[starts[code] + i];
    }
    if (nextEntry === 1 << codes.width && codes.width < widest) codes.changeWidth(codes.width + 1);
  }
  return out.subarray(0, length);
}

/** Unix compress (.Z), which is LZW with codes that widen from 9 bits. GNSS archives used it until 2020. */
const HEADER_BYTES = 3;
const CLEAR = 256;
const FIRST_WIDTH = 9;

/** Undefined if it would be over `mostBytes`. Throws if it is damaged. */
export function uncompress(bytes: Uint8Array, mostBytes: number): Uint8Array | undefined {
  const widest = bytes[2] & 0x1f;
  const canClear = (bytes[2] & 0x80) !== 0;
  if (!(widest >= FIRST_WIDTH && widest <= 16)) throw new Error('not LZW');
  // Each entry is a stretch of the output so far.
  const starts = new Uint32Array(1 << widest);
  const lengths = new Uint32Array(1 << widest);
  let out = new Uint8Array(1 << 20);
  let length = 0;
  let width = FIRST_WIDTH;
  let next = canClear ? CLEAR + 1 : CLEAR;
  let lastLength = 0;
  let bit = 8 * HEADER_BYTES;
  let groupStart = bit;
  // Codes are written eight at a time, and a change of width wastes the rest of its group.
  const changeWidth = (newWidth: number): void => {
    groupStart = bit = groupStart + 8 * width * Math.ceil((bit - groupStart) / (8 * width));
    width = newWidth;
  };

  while (bit + width <= 8 * bytes.length) {
    const at = Math.floor(bit / 8);
    const code =
      ((bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> (bit % 8)) &
      ((1 << width) - 1);
    bit += width;
    if (canClear && code === CLEAR) {
      changeWidth(FIRST_WIDTH);
      [next, lastLength] = [CLEAR + 1, 0];
      continue;
    }
    if (lastLength > 0 && next < starts.length) {
      starts[next] = length - lastLength;
      lengths[next++] = lastLength + 1;
    }
    if (code >= next) throw new Error('a code is not yet defined');
    lastLength = code < CLEAR ? 1 : lengths[code];
    if (length + lastLength > mostBytes) return undefined;
    if (length + lastLength > out.length) out = new Uint8Array(out.buffer.transfer(2 * out.length));
    if (code < CLEAR) out[length++] = code;
    // Byte by byte, as the newest entry ends with its own first byte.
    else for (let i = 0; i < lastLength; i++) out[length++] = out[starts[code] + i];
    if (next === 1 << width && width < widest) changeWidth(width + 1);
  }
  return out.subarray(0, length);
}

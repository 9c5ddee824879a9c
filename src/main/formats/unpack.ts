/** Files that come in gzip, Unix compress, or zip, as a KMZ does. */
import { crc32, gunzipSync } from 'node:zlib';
import { Unzip, UnzipInflate, unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError, quote } from '@shared/errors';
import { LIMITS, tooLarge } from '@shared/limits';
import { uncompress } from './uncompress';

const ZIP_STORED = 0;
const ZIP_DEFLATED = 8;
/** Deflate makes at most 1032 times this of it. */
const CHUNK_BYTES = 16_384;
/** What archivers add. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\.)/;

/** The content of a compressed file, or else the bytes as they are. */
export function unpackFile(bytes: Uint8Array, fileName: string): Uint8Array {
  const startsWith = (...magic: number[]): boolean => magic.every((byte, i) => bytes[i] === byte);
  try {
    if (startsWith(0x1f, 0x8b)) return gunzipSync(bytes, { maxOutputLength: LIMITS.dataFileBytes });
    if (startsWith(0x1f, 0x9d)) return uncompressed(bytes, fileName);
    return startsWith(0x50, 0x4b, 3, 4) ? unzip(bytes, fileName) : bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(fileName, 'unpacks to');
    throw new InputError(`${fileName} is compressed, but damaged or cut off; get it again`);
  }
}

function uncompressed(bytes: Uint8Array, fileName: string): Uint8Array {
  const content = uncompress(bytes, LIMITS.dataFileBytes);
  if (!content) throw tooLarge(fileName, 'unpacks to');
  return content;
}

function unzip(bytes: Uint8Array, fileName: string): Uint8Array {
  const entries: UnzipFileInfo[] = [];
  unzipSync(bytes, {
    filter: (entry) => {
      if (entries.push(entry) > LIMITS.tracks)
        throw new InputError(`${fileName} holds too many files`);
      return false;
    },
  });
  const { name, originalSize, compression } = mainEntry(entries, fileName);
  if (originalSize > LIMITS.dataFileBytes) throw tooLarge(fileName, 'unpacks to');
  if (compression !== ZIP_STORED && compression !== ZIP_DEFLATED) {
    throw new InputError(`${fileName} is compressed in an unusual way; unpack it first`);
  }
  const content = extract(bytes, name, originalSize);
  // fflate neither checks an entry's CRC nor tells it, but the zip's directory must hold it.
  const crc = Buffer.from(Uint32Array.of(crc32(content)).buffer);
  if (!Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(crc))
    throw new Error('wrong CRC');
  return content;
}

/** Bit by bit, so that a bomb that lies about its size is stopped as soon as it passes that size. */
function extract(bytes: Uint8Array, name: string, size: number): Uint8Array {
  const content = new Uint8Array(size);
  let length = 0;
  const reader = new Unzip((file) => {
    if (file.name !== name) return;
    file.ondata = (error, chunk) => {
      if (error) throw error;
      // This throws if it does not fit.
      content.set(chunk, length);
      length += chunk.length;
    };
    file.start();
  });
  reader.register(UnzipInflate);
  for (let at = 0; at < bytes.length && length < size; at += CHUNK_BYTES) {
    reader.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
  }
  return content;
}

/** A KMZ's document is doc.kml, or its only KML file. Any other zip must hold just one file. */
function mainEntry(entries: UnzipFileInfo[], fileName: string): UnzipFileInfo {
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  if (files.some(({ name }) => name === '[Content_Types].xml' || name === 'mimetype')) {
    throw new InputError(`${fileName} is a workbook or a document; save it as CSV`);
  }
  const documents = files.filter(({ name }) => /\.kml$/i.test(name));
  const main = documents.find(({ name }) => /^doc\.kml$/i.test(name));
  if (main) return main;
  const candidates = documents.length > 0 ? documents : files;
  if (candidates.length === 1) return candidates[0];
  const example = candidates.length > 0 ? `, such as ${quote(candidates[0].name)}` : '';
  throw new InputError(
    `${fileName} holds ${candidates.length} files${example}; unpack it and choose one`,
  );
}

/** Unpacks files that come in gzip, Unix compress or zip. A KMZ and a workbook are zips. */
import { crc32, gunzipSync } from 'node:zlib';
import { Unzip, UnzipInflate, unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError, quote } from '@shared/errors';
import { LIMITS, tooLarge } from '@shared/limits';
import { uncompress } from './uncompress';

const GZIP_MAGIC = [0x1f, 0x8b];
const COMPRESS_MAGIC = [0x1f, 0x9d];
const ZIP_MAGIC = [0x50, 0x4b, 3, 4];
/** Microsoft's compound file holds workbooks from before 2007, and any that has a password. */
const COMPOUND_MAGIC = [0xd0, 0xcf, 0x11, 0xe0];
export const WORKBOOK_PART = 'xl/workbook.xml';
/** A zip with one of these entries is a file of Microsoft Office, OpenDocument or Apple's iWork. */
const OFFICE_PARTS = ['[Content_Types].xml', 'mimetype', 'Index/Document.iwa'];
const ZIP_STORED = 0;
const ZIP_DEFLATED = 8;
/** Deflate expands data at most 1032 times, so a chunk of this size unpacks to under 17 MB. */
const CHUNK_BYTES = 16_384;

export interface NamedBytes {
  fileName: string;
  bytes: Uint8Array;
}

/** Gives the files in a zip, or the content of a compressed file, or else the file as it is. */
export function unpackEach({ bytes, fileName }: NamedBytes): NamedBytes[] {
  if (startsWith(bytes, COMPOUND_MAGIC)) {
    throw new InputError(
      `${fileName} is an old Office file, such as .xls, or has a password; save it as .xlsx or CSV, without one`,
    );
  }
  return refusingDamage(fileName, () => {
    const files = startsWith(bytes, ZIP_MAGIC)
      ? unzip(bytes, wantedEntries(entriesOf(bytes, fileName), fileName), fileName)
      : [{ bytes, fileName }];
    let roomBytes: number = LIMITS.dataFileBytes;
    return files.map((file) => {
      const content = decompressed(file.bytes, roomBytes);
      if (!content) throw tooLarge(fileName, 'unpacks to');
      roomBytes = Math.max(1, roomBytes - content.length);
      return { fileName: file.fileName, bytes: content };
    });
  });
}

/** Gives the XML parts of an Excel workbook, or undefined if the file is not one. */
export function unpackWorkbook({ bytes, fileName }: NamedBytes): NamedBytes[] | undefined {
  if (!startsWith(bytes, ZIP_MAGIC)) return undefined;
  return refusingDamage(fileName, () => {
    const parts = entriesOf(bytes, fileName).filter(({ name }) =>
      /^xl\/.*\.(?:xml|rels)$/.test(name),
    );
    return parts.some(({ name }) => name === WORKBOOK_PART)
      ? unzip(bytes, parts, fileName)
      : undefined;
  });
}

function refusingDamage<Result>(fileName: string, unpack: () => Result): Result {
  try {
    return unpack();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(fileName, 'unpacks to');
    throw new InputError(`${fileName} is compressed, but damaged or cut off; get it again`);
  }
}

/** Gives the content of the one file that was unpacked from `fileName`, and refuses several. */
export function onlyFileOf(files: NamedBytes[], fileName: string): Uint8Array {
  if (files.length === 1) {
    if (!startsWith(files[0].bytes, ZIP_MAGIC)) return files[0].bytes;
    throw new InputError(`${fileName} holds a workbook or another zip; unpack it first`);
  }
  throw severalFiles(
    fileName,
    files.map((file) => file.fileName),
  );
}

function severalFiles(fileName: string, names: string[]): InputError {
  const example = names.length > 0 ? `, such as ${quote(names[0])}` : '';
  return new InputError(
    `${fileName} holds ${names.length} files${example}; unpack it and choose one`,
  );
}

function startsWith(bytes: Uint8Array, magic: number[]): boolean {
  return magic.every((byte, i) => bytes[i] === byte);
}

function decompressed(bytes: Uint8Array, maxBytes: number): Uint8Array | undefined {
  if (startsWith(bytes, GZIP_MAGIC)) return gunzipSync(bytes, { maxOutputLength: maxBytes });
  return startsWith(bytes, COMPRESS_MAGIC) ? uncompress(bytes, maxBytes) : bytes;
}

function unzip(bytes: Uint8Array, entries: UnzipFileInfo[], fileName: string): NamedBytes[] {
  const totalBytes = entries.reduce((sum, { originalSize }) => sum + originalSize, 0);
  if (totalBytes > LIMITS.dataFileBytes) throw tooLarge(fileName, 'unpacks to');
  if (entries.some(({ compression }) => ![ZIP_STORED, ZIP_DEFLATED].includes(compression))) {
    throw new InputError(`${fileName} is compressed in an unusual way; unpack it first`);
  }
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return [...extract(bytes, entries)].map(([name, content]) => {
    // fflate neither checks nor reports an entry's CRC, so this looks for the computed one in the
    // zip.
    const crc = Buffer.from(Uint32Array.of(crc32(content)).buffer);
    if (zip.lastIndexOf(crc) < 0) throw new Error('wrong CRC');
    return { fileName: name, bytes: content };
  });
}

function entriesOf(bytes: Uint8Array, fileName: string): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  unzipSync(bytes, {
    filter: (entry) => {
      if (entries.push(entry) > LIMITS.tracks) {
        throw new InputError(`${fileName} holds too many files`);
      }
      return false;
    },
  });
  return entries;
}

/** Chooses a KMZ's doc.kml, or else its KML files, and every file of any other zip. */
function wantedEntries(entries: UnzipFileInfo[], fileName: string): UnzipFileInfo[] {
  const files = entries.filter(({ name }) => !isClutter(name));
  if (files.some(({ name }) => name === WORKBOOK_PART)) {
    throw new InputError(`${fileName} is a workbook, which can only be a track or a truth`);
  }
  if (files.some(({ name }) => OFFICE_PARTS.includes(name))) {
    throw new InputError(
      `${fileName} is a document, or a workbook such as .ods, .xlsb or .numbers; save it as CSV or .xlsx`,
    );
  }
  const documents = files.filter(({ name }) => /\.kml$/i.test(name));
  const main = documents.find(({ name }) => /^doc\.kml$/i.test(name));
  if (main) return [main];
  const wanted = documents.length > 0 ? documents : files;
  if (wanted.length <= LIMITS.solveFiles) return wanted;
  throw severalFiles(
    fileName,
    wanted.map(({ name }) => name),
  );
}

/**
 * Recognises a folder, or a hidden file that an archiver added. On Windows a path may contain "\"
 * or "./".
 */
function isClutter(path: string): boolean {
  const parts = path.split(/[/\\]/);
  const isHidden = (part: string): boolean => /^\.(?!\.?$)/.test(part) || part === '__MACOSX';
  return parts.at(-1) === '' || parts.some(isHidden);
}

/**
 * Unpacks in chunks, so that a zip bomb that lies about its size is stopped as soon as it passes
 * that size.
 */
function extract(bytes: Uint8Array, entries: UnzipFileInfo[]): Map<string, Uint8Array> {
  const contents = new Map(
    entries.map(({ name, originalSize }) => [name, new Uint8Array(originalSize)]),
  );
  const unfinished = new Set(contents.keys());
  const reader = new Unzip((file) => {
    const content = contents.get(file.name);
    if (!content) return;
    let length = 0;
    file.ondata = (error, chunk) => {
      if (error) throw error;
      // This throws if the entry is longer than it claimed.
      content.set(chunk, length);
      length += chunk.length;
      if (length === content.length) unfinished.delete(file.name);
    };
    file.start();
  });
  reader.register(UnzipInflate);
  for (let at = 0; at < bytes.length && unfinished.size > 0; at += CHUNK_BYTES) {
    reader.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
  }
  return contents;
}

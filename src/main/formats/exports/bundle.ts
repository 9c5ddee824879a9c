import { zipSync } from 'fflate';

/** Files that belong together, and differ in name only by their extensions. */
export interface Bundle {
  /** Each text is in UTF-8, as it may be longer than a string can be. */
  parts: { extension: string; text: Uint8Array<ArrayBuffer> }[];
  warnings: string[];
}

/** A zip holds a local time. With a fixed one, a run always gives the same bytes. */
const ZIP_DATE = new Date(2000, 0, 1);

export function zipOf({ parts }: Bundle, stem: string): Uint8Array<ArrayBuffer> {
  const entries = parts.map(({ extension, text }): [string, Uint8Array] => [
    `${stem}.${extension}`,
    text,
  ]);
  return zipSync(Object.fromEntries(entries), { level: 1, mtime: ZIP_DATE });
}

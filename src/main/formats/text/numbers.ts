/** Reads numbers and coordinates as people and spreadsheets write them. Any other text gives NaN. */
const MAX_LENGTH = 64;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export type Separator = '.' | ',';

/**
 * The decimal mark may be a point or a comma, unless it is named as the one that groups thousands.
 */
export function readNumber(text: string, thousands?: Separator): number {
  if (text.length > MAX_LENGTH) return NaN;
  let digits = thousands ? text.replaceAll(thousands, '') : text;
  if (!PLAIN.test(digits)) {
    digits = digits.normalize('NFKC').trim().replace(/^'/, '').replace('−', '-').replace(',', '.');
    digits = digits.replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');
    if (!PLAIN.test(digits)) return NaN;
  }
  const value = Number(digits);
  return Number.isFinite(value) ? value : NaN;
}

/** Tells whether a cell is one of the usual ways to write that there is no value. */
export function meansMissing(cell: string): boolean {
  return /^(?:|-+|nan|n\/?a|null|none)$/i.test(cell);
}

/** Tells whether `mark` occurs in the cells, and only where a thousands separator could stand. */
export function groupsThousands(cells: readonly string[], mark: Separator): boolean {
  const grouped = new RegExp(`^[+−-]?[1-9]\\d{0,2}(?:[${mark}]\\d{3})+(?![\\d${mark}])`);
  const marked = cells.filter((cell) => cell.includes(mark) && /^[+−-]?\d/.test(cell));
  return marked.length > 0 && marked.every((cell) => grouped.test(cell));
}

const DEGREES = /^([+−-]?)(\d{1,3}(?:[.,]\d+)?)(?: (\d\d?(?:[.,]\d+)?))?(?: (\d\d?(?:[.,]\d+)?))?$/;

/**
 * Reads decimal degrees, or degrees, minutes and seconds, with a sign or a letter of `hemispheres`,
 * such as "NS".
 */
export function readDegrees(text: string, hemispheres: string): number {
  const plain = readNumber(text);
  if (!Number.isNaN(plain) || text.length > MAX_LENGTH) return plain;

  let rest = text.trim().toUpperCase();
  const letter = [rest.at(0), rest.at(-1)].find((each) => each && hemispheres.includes(each));
  if (letter) rest = rest.replace(letter, '');
  const match = DEGREES.exec(rest.replace(/[°º˚'′’"″”:\s]+/g, ' ').trim());
  if (!match) return NaN;
  const [, sign, degrees, minutes = '0', seconds = '0'] = match;
  const [wholeDeg, arcMin, arcS] = [degrees, minutes, seconds].map((each) => readNumber(each));
  if (arcMin > 60 || arcS > 60) return NaN;
  const sizeDeg = wholeDeg + arcMin / 60 + arcS / 3600;
  return letter === hemispheres[1] || (sign !== '' && sign !== '+') ? -sizeDeg : sizeDeg;
}

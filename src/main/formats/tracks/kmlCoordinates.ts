/** Splits the text of KML's `coordinates` into tuples of longitude, latitude and perhaps altitude. */
import { readNumber } from '../text/numbers';

/** Some programs put a time or a heading after the altitude. */
const MAX_TUPLE_VALUES = 4;
/** This many values decide the width of the tuples. It is a multiple of both 2 and 3. */
const SAMPLE_VALUES = 24;

/**
 * KML puts commas inside a tuple and spaces between tuples, but some programs write only one of the
 * two.
 */
export function* tuplesOf(text: string, isPoint: boolean): Generator<string[]> {
  const tidy = text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').trim();
  const [first, second] = tidy.split(' ', 2) as [string, string?];
  const width = first.split(',', MAX_TUPLE_VALUES + 2).filter(Boolean).length;
  const isOneTuple = width < MAX_TUPLE_VALUES || isPoint || second !== undefined;
  if (width < 2 || width > MAX_TUPLE_VALUES || !isOneTuple) {
    yield* chunksOf(tidy, widthOfRun(tidy));
    return;
  }
  for (const [tuple] of tidy.matchAll(/\S+/g)) {
    const values = tuple.split(',', 2 * width);
    if (values.length < 2 * width) yield values;
    else yield* chunksOf(tuple, width);
  }
}

function* chunksOf(run: string, width: number): Generator<string[]> {
  let tuple: string[] = [];
  for (const [value] of run.matchAll(/[^ ,]+/g)) {
    if (tuple.push(value) < width) continue;
    yield tuple;
    tuple = [];
  }
  if (tuple.length > 0) yield tuple;
}

/**
 * Tells whether a list of values comes in twos or threes. With the wrong width, the positions jump
 * about.
 */
function widthOfRun(run: string): number {
  const values = run
    .split(/[ ,]/, SAMPLE_VALUES)
    .filter(Boolean)
    .map((each) => readNumber(each));
  const spreadDeg = (width: number): number =>
    values.reduce(
      (sum, value, i) =>
        i >= width && i % width < 2 ? sum + Math.abs(value - values[i - width]) : sum,
      0,
    );
  if (values.length < 6) return values.length === 4 ? 2 : 3;
  return spreadDeg(2) < spreadDeg(3) ? 2 : 3;
}

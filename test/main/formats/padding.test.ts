import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS } from '@shared/limits';
import { linesOf } from '../../../src/main/formats/text/lines';
import { epoch, header, textOf } from '../../support/rinexFiles';
import { climb, csv, fixesRead, geoJson, gpx, igc, nmea, read } from '../../support/trackFiles';

const fixes = climb();

test('blank lines are left out but counted, whichever way they end', () => {
  const texts = fc.string({
    unit: fc.constantFrom('\r', '\n', ' ', '\0', ',', 'x', 'é'),
    maxLength: 30,
  });
  fc.assert(
    fc.property(texts, (text) => {
      const lines = text.split(/\r{0,2}\n|\r/).map((line, i) => [line, i + 1] as const);
      expect([...linesOf(text, ',')]).toEqual(lines.filter(([line]) => /[xé]/.test(line)));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ['CSV', csv(fixes)],
  ['NMEA', nmea(fixes)],
  ['IGC', igc(fixes)],
  ['GPX', gpx(fixes)],
  ['GeoJSON', geoJson(fixes)],
])('%s is found among a million blank lines', (_, text) => {
  const blank = ' \r\n'.repeat(500_000);
  expect(fixesRead(blank + text + blank)).toEqual(fixes);
});

test('a warning counts the blank lines above a table', () => {
  const { warnings } = read(`\n\r\n${csv(fixes).replace(',47,', ',lost,')}`);
  expect(warnings).toEqual([expect.stringMatching(/at line 4/)]);
});

test('RINEX goes on after a long run of blank lines, and still counts them', () => {
  const [first, second] = [0, 1].map((t) => textOf(epoch(3, t, { G05: [2e7, 1, 40] })));
  const warningsAfter = (blankLines: number) => {
    const report = read(`${textOf(header(3))}${first}${'\n'.repeat(blankLines)}junk\n${second}`);
    expect(report).toMatchObject({ epochs: 2 });
    return report.warnings.join(' ');
  };
  const lineOf = (warnings: string) => Number(/line (\d+)/.exec(warnings)[1]);
  expect(lineOf(warningsAfter(100_010)) - lineOf(warningsAfter(10))).toBe(100_000);
});

test('a file of more lines than any log has is refused', () => {
  const text = nmea(fixes) + '#\n'.repeat(LIMITS.textLines);
  expect(() => read(text)).toThrow(/limit of 12000000 lines/);
});

test('a table may end in empty cells, or in the zeros of a memory card', () => {
  for (const padding of [',,,\n', '"","",""\n', '\0']) {
    expect(read(csv(fixes) + padding.repeat(1000))).toMatchObject({
      tracks: [{ fixes: 12 }],
      warnings: [],
    });
  }
  expect(() => read(new Uint8Array(1000))).toThrow(/is empty/);
});

import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { describeFields } from '@shared/fields';
import { scenarioSchema } from '@shared/scenario/scenario';
import { readScenario, scenarioFileName, writeScenario } from '@shared/scenario/scenarioFile';
import { computeRun } from '../../src/main/analysis/computeRun';
import { writeCsv } from '../../src/main/formats/exports/csv';
import { route, study } from '../support/scenarios';

const scenario = study('name=Zürich → Łódź');
const text = writeScenario(scenario);
const read = (content: string | Uint8Array) => readScenario(Buffer.from(content), 'my.json');

test.each([
  ['UTF-8', text],
  ['a byte-order mark and CRLF', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
  ['a comment and a trailing comma', `// mine\n${text.replace(/\n}\n$/, ',\n}')}`],
])('a scenario saved with %s reads the same', (_, content) => {
  expect(read(content)).toEqual(scenario);
});

test('the study’s file intervals out every number, and each is its default', () => {
  const file = JSON.parse(readFileSync('resources/scenarios/new-york-chicago.json', 'utf8'));
  const { name, description, phaseEndsS, path, sky, almanacErrors } = file;
  expect(scenarioSchema.parse({ name, description, phaseEndsS, path, sky, almanacErrors })).toEqual(
    file,
  );
});

test.each([
  ['', /my.json, line 1: not valid JSON/],
  [text.replace('"seed": 1,', '"seed": 1'), /my.json, line 6: not valid JSON \(comma expected\)/],
  ['[]', /my.json must be an object with the fields/],
  ['['.repeat(200_000), /nested over 200 deep/],
  [Buffer.from(text, 'latin1'), /save it as UTF-8/],
  [
    text.replace('"formatVersion": 1', '"formatVersion": 2'),
    /formatVersion must be 1; .*newer Pelorus/,
  ],
  [
    text.replace('"maskDeg"', '"mask"'),
    /receiver has no field "mask"; its fields are channels, slotS, maskDeg/,
  ],
  [text.replace('"latDeg"', '"lat"'), /path.waypoints.0 has no field "lat"/],
  [
    text.replace('40.415', '140.415'),
    /path.waypoints.1.latDeg must be a number from -90 to 90 \(°\); got 140.415/,
  ],
  [
    text.replace('"speedMps": 75', '"speedMps": 0'),
    /path.waypoints.1.speedMps must be at least 1 m\/s/,
  ],
  [text.replace('"G02"', '"G01"'), /sky.satellites.1.id repeats G01/],
  [text.replace('1295', '12'), /phaseEndsS must be in rising order/],
  [text.replace('"topM": 500000', '"topM": 40000'), /ionosphere.bottomM must be below topM/],
])('wrong file %# is refused with its cause', (content, message) => {
  expect(() => read(content)).toThrow(InputError);
  expect(() => read(content)).toThrow(message);
});

test('a damaged file either reads, or is refused in one line', () => {
  const bytes = Buffer.from(text);
  const position = fc.nat(bytes.length - 1);
  const property = fc.property(position, fc.nat(255), fc.option(position), (at, byte, cut) => {
    try {
      read(
        Uint8Array.from(bytes)
          .with(at, byte)
          .subarray(0, cut ?? undefined),
      );
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/^my\.json.*$/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('at either end of its range, every field runs or is refused, and writes no NaN', () => {
  const fields = describeFields(scenarioSchema).filter(
    ({ path }) => !/^(path|phaseEndsS)/.test(path),
  );
  expect(fields.length).toBeGreaterThan(70);
  for (const { path, min, max } of fields) {
    for (const value of [min, max]) {
      const assignment = `${path.replace('.N', '.0')}=${value}`;
      try {
        const order = {
          scenario: study(route([40, -74], [40, -74.1]), assignment),
          filters: ['case-21'],
        };
        const { run } = computeRun(order, () => {});
        const isFinite = (column: Float64Array) => column.every(Number.isFinite);
        expect(Object.values(run.truth.track).every(isFinite), assignment).toBe(true);
        expect(
          run.solutions[0].divergence !== null || isFinite(run.solutions[0].track.latRad),
          assignment,
        ).toBe(true);
        expect(writeCsv(run, run.solutions[0]), assignment).not.toMatch(/NaN|Infinity/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  }
});

test('a scenario is saved under the words of its name', () => {
  const names = ['Zürich → Łódź', '../a\\b: c', '???'];
  expect(names.map((name) => scenarioFileName({ name }))).toEqual([
    'zürich-łódź.json',
    'a-b-c.json',
    'scenario.json',
  ]);
});

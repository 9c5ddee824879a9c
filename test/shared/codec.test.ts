import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { layOut } from '@shared/pack';
import { packOpenRun, unpackOpenRun } from '@shared/run/codec';
import { encodeRun } from '@shared/run/codecEncode';
import { runSchema } from '@shared/run/codecSchema';
import { computeRun } from '../../src/main/analysis/computeRun';
import { readRunFile } from '../../src/main/formats/run/runFile';
import { fixture } from '../support/fixtures';
import { bareRun, importedSolution, opened } from '../support/runs';
import { study } from '../support/scenarios';

// JSON has no −0.
expect.addEqualityTesters([(a, b) => (a === 0 && b === 0) || undefined]);

const scenario = study('untilS=10', 'gyro={}', 'faults.outages=[{"startS":2,"durationS":3}]');
const flown = computeRun({ scenario, filters: ['imm', 'least-squares'] }, () => {}).run;
const simulated = { ...flown, solutions: [...flown.solutions, importedSolution(flown)] };
const solved = readRunFile(readFileSync(fixture('solved.pelorus', 3)), 'f').run;
const reopened = (run) => unpackOpenRun(packOpenRun(opened(run)));

test.each([
  ['a simulated run', simulated],
  ['a solved run with a chosen reference', solved],
  ['a run with no receiver, sky or truth', bareRun()],
])('%s comes back the same, and passes the schema with every key', (_, run) => {
  expect(reopened(run)).toEqual(opened(run));
  expect(runSchema.parse(encodeRun(run))).toEqual(encodeRun(run));
});

test('tables on the run’s epochs share its times again, and a simulation’s path is its truth', () => {
  const { timeS, path, truth, receivers, solutions } = reopened(simulated).run;
  expect(path).toBe(truth);
  const sharesTimes = [path, ...receivers, ...solutions].map((table) => table.timeS === timeS);
  expect(sharesTimes).toEqual([true, true, true, true, false]);
});

test('no column is stored twice, and none that is all NaN', () => {
  const columns = [];
  JSON.stringify(encodeRun(simulated), (_, value) => {
    if (!(value instanceof Float64Array)) return value;
    columns.push(value);
  });
  expect(new Set(columns).size).toBe(columns.length);
  expect(columns.filter((column) => column.every(Number.isNaN))).toEqual([]);
  expect(encodeRun(simulated).solutions[2].track.velocityNorthMps).toBeNull();
});

test('a field that the format does not name is not stored', () => {
  const extended = { ...simulated, extra: 1, sky: { ...simulated.sky, extra: 2 } };
  expect(layOut(encodeRun(extended)).header).toEqual(layOut(encodeRun(simulated)).header);
});

/** Gives a line for each object of a JSON schema: its path, and then its keys. */
function keysOf(schema, path: string): string[] {
  // A scenario has a format and a version of its own.
  if (/\.(scenario|earth)$/.test(path)) return [];
  const variants = schema.anyOf ?? schema.oneOf ?? (schema.items && [schema.items]);
  if (variants) return variants.flatMap((variant) => keysOf(variant, path));
  if (!schema.properties) return [];
  return [
    `${path}: ${Object.keys(schema.properties).join(' ')}`,
    ...Object.entries(schema.properties).flatMap(([key, value]) => keysOf(value, `${path}.${key}`)),
  ];
}

// A key may be added to that file. To change or remove one would make stored runs unreadable.
test('the keys of run format 2 are those that were released', () => {
  const schema = z.toJSONSchema(runSchema, { unrepresentable: 'any', io: 'input' });
  const pinned = readFileSync(new URL('../fixtures/run-format-2.txt', import.meta.url), 'utf8');
  expect(keysOf(schema, 'run')).toEqual(pinned.trimEnd().split('\n'));
});

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXPORT_FORMAT_NAMES } from '@shared/exportFormats';
import { equipmentOf } from '@shared/scenario/equipment';
import { solveObserved } from '../../../src/main/analysis/computeRun';
import { exportRun } from '../../../src/main/formats/exportRun';
import { readSolveFiles } from '../../../src/main/formats/readSolveFiles';
import { readRunFile } from '../../../src/main/formats/run/runFile';
import { readCsv, scratchPaths } from '../../support/app';
import { DEG, largestDifference, rms } from '../../support/maths';
import { openRun, route, study } from '../../support/scenarios';
import { skyOf } from '../../support/skies';
import { TOA_UTC, yuma } from '../../support/skyFiles';

const scratch = scratchPaths();
const hasRtklib = !spawnSync('rnx2rtkp').error;

function flight(receiver: string, ...assignments: string[]) {
  return { ...study('sky=gps-24', 'untilS=240', ...assignments), ...equipmentOf(receiver) };
}

const partsOf = (open) => exportRun(open, 'rinex').bundle.parts;

function saved(name: string, text: string): string {
  const path = scratch(name);
  writeFileSync(path, text);
  return path;
}

/** Of each of RTKLIB's positions from the true path. */
function rtklibErrorsM(open, atmosphere = ['off', 'off']): number[] {
  const files = partsOf(open).map(({ extension, text }) => saved(`flight.${extension}`, text));
  const options = saved('options', `pos1-ionoopt=${atmosphere[0]}\npos1-tropopt=${atmosphere[1]}`);
  const args = ['-k', options, '-p', '0', '-m', '10', ...files];
  const rows = spawnSync('rnx2rtkp', args, { encoding: 'utf8' }).stdout.match(/^\d.*/gm);
  const { latRad, lonRad, heightM } = open.run.truth.track;
  expect(rows).toHaveLength(latRad.length);
  return rows.map((row, k) => {
    const [lat, lon, height] = row.split(/\s+/).slice(2).map(Number);
    const eastRad = Math.sin(lon * DEG - lonRad[k]) * Math.cos(latRad[k]);
    return Math.hypot(6.4e6 * (lat * DEG - latRad[k]), 6.4e6 * eastRad, height - heightM[k]);
  });
}

describe.skipIf(!hasRtklib)('rnx2rtkp solves an exported flight', () => {
  const acrossDateLine = route([-16, 179.8], [-15, -179]);
  test.each([
    ['from New York', flight('ideal')],
    [
      'across longitude 180 and the end of a week',
      flight('ideal', acrossDateLine, 'startUtc=2024-03-16T23:58:00Z'),
    ],
    ['under an almanac', { ...flight('ideal', `startUtc=${TOA_UTC}`), sky: skyOf(yuma()) }],
    [
      'with a clock that is far off',
      { ...flight('ideal'), receiverClock: study('receiverClock.biasNs=7e5').receiverClock },
    ],
  ])('with no errors to half a metre, %s', (_, scenario) => {
    expect(Math.max(...rtklibErrorsM(openRun(scenario)))).toBeLessThan(0.5);
  });

  test('with present-day errors to a few metres', () => {
    const errorM = rms(rtklibErrorsM(openRun(flight('present-day')), ['brdc', 'saas']));
    expect(errorM).toBeGreaterThan(0.5);
    expect(errorM).toBeLessThan(6);
  });
});

describe('an exported flight, solved again', async () => {
  const simulated = openRun(flight('present-day'));
  const solve = async (truth?: string) => {
    const order = await readSolveFiles({
      files: partsOf(simulated).map(({ extension, text }) => ({
        fileName: extension,
        bytes: Buffer.from(text),
      })),
      truth: truth && { fileName: 'truth', bytes: Buffer.from(truth), options: {} },
      ...{ filters: ['least-squares', 'imm'], maskDeg: 10, hasAtmosphere: true },
    });
    const { run, analysis } = solveObserved(order, () => {});
    const { id, name, createdAt, tags, notes, bookmarks } = simulated.summary;
    return { run, summary: { id, name, createdAt, tags, notes, bookmarks, ...analysis } };
  };
  const text = (open, format, filter?) => exportRun(open, format, filter).content as string;
  const blind = await solve();

  test('has σ and no errors without a truth', () => {
    const [, { measures }] = blind.summary.solutions;
    expect(measures).toMatchObject({
      rssPositionErrorM: null,
      rssPositionSigmaM: expect.any(Number),
    });
    expect(Object.keys(readCsv(text(blind, 'csv'))[0]).join()).toMatch(/^t_s,lat_deg.*gps_tow_s/);
    expect(readCsv(text(blind, 'csv'))[0].true_lat_deg || undefined).toBeUndefined();
  });

  test('has the same errors against the truth as a .pos file and as CSV', async () => {
    const truths = [text(simulated, 'pos', 'truth'), text(simulated, 'csv')];
    const [fromPos, fromCsv] = await Promise.all(truths.map(solve));
    const errorM = ({ summary }) => summary.solutions[1].measures.rssPositionErrorM;
    expect(errorM(fromPos)).toBeLessThan(5);
    expect(errorM(fromCsv)).toBeCloseTo(errorM(fromPos), 2);
  });

  test('doubts a truth whose longitude has lost its sign', async () => {
    const { summary } = await solve(text(simulated, 'pos', 'truth').replaceAll(' -7', '  7'));
    expect(summary.warnings).toEqual([expect.stringMatching(/^The truth is 93\d\d km from/)]);
    expect((await solve(text(simulated, 'pos', 'truth'))).summary.warnings).toEqual([]);
  });

  test('refuses a truth of another day, with both spans', async () => {
    const later = openRun(flight('ideal', 'startUtc=2001-01-01T00:00:00Z'));
    await expect(solve(text(later, 'pos'))).rejects.toThrow(/from 2001-01-01 .* from 2000-01-01/);
  });

  test('exports in every format but RINEX, and is never called simulated', () => {
    for (const format of EXPORT_FORMAT_NAMES.filter((name) => !['rinex', 'run'].includes(name))) {
      expect(text(blind, format), format).not.toMatch(/simulated|NaN|undefined/i);
    }
    expect(() => exportRun(blind, 'rinex')).toThrow(/for simulated runs/);
    expect(readRunFile(exportRun(blind, 'run').content as Uint8Array, 'file').run).toEqual(
      blind.run,
    );
  });

  test.skipIf(!hasRtklib)('writes a .pos file that pos2kml reads', () => {
    const [path, output] = [saved('a.pos', text(blind, 'pos', 'imm')), scratch('a.gpx')];
    spawnSync('pos2kml', ['-gpx', '-o', output, path]);
    const points = [...readFileSync(output, 'utf8').matchAll(/<trkpt lat="(.*?)"/g)];
    const latRad = points.map(([, lat]) => Number(lat) * DEG);
    expect(largestDifference(latRad, blind.run.solutions[1].track.latRad)).toBeLessThan(1e-10);
  });
});

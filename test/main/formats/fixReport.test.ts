import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { fixStatusOf } from '@shared/insight/fixStatus';
import { Usage } from '@shared/run/solution';
import { exportRun } from '../../../src/main/formats/exportRun';
import { planRun } from '../../../src/main/service/runPlan';
import { builtInScenario } from '../../../src/main/service/scenarios';
import { readCsv, scratchPaths } from '../../support/app';
import { DEG, expectWithin } from '../../support/maths';
import { openRun, study } from '../../support/scenarios';

const scratch = scratchPaths();
const OUTAGE = 'faults.outages=[{"startS":20,"durationS":20}]';

/** All in view, once a second, with an outage from 20 s to 40 s. */
const allInView = () =>
  openRun(
    planRun(builtInScenario(), {
      sky: 'gps-24',
      receiver: 'ideal',
      assignments: ['untilS=50', OUTAGE],
    }).scenario,
  );

const text = (open, format) => exportRun(open, format, 'case-21').content as string;

/** What each format states at an epoch. */
function statedAt(open, epoch: number) {
  const epochs = text(open, 'nmea').split(/(?=\$GPGGA)/);
  const sentences = epochs[epoch + 1].split(/\*..\r\n/).map((each) => each.split(','));
  const posRows = text(open, 'pos').match(/^[^%].*/gm);
  const [gga, rmc, gsa] = sentences;
  const point = text(open, 'gpx').match(/<trkpt.*/g)[epoch];
  const row = readCsv(text(open, 'csv'))[epoch];
  const listed = sentences.filter(([type]) => type === '$GPGSV').flatMap((each) => each.slice(4));
  return {
    gga: gga.slice(6, 9),
    rmc: rmc[2] + rmc[12],
    gsa: gsa[2],
    inUse: gsa.slice(3, 15).filter(Boolean),
    inView: listed.flatMap((id, i) =>
      i % 4 ? [] : { id, elevation: listed[i + 1] * DEG, azimuth: listed[i + 2] * DEG },
    ),
    gpx: /<fix>(.*)<\/fix><sat>(\d+)<\/sat>(?:<hdop>(.*?)<)?/.exec(point).slice(1),
    pos: posRows[epoch].trim().split(/ +/).slice(5, 7),
    csv: [row.satellites_used, row.gdop_used, row.status],
    row,
  };
}

/** Rejects the pseudoranges of an epoch, all but the first `kept`. */
function reject({ run }, epoch: number, kept: number) {
  const { firstOfEpoch } = run.receivers[0].observations;
  const [, solution] = run.solutions;
  const { usage } = solution.innovations.pseudorange;
  usage.fill(Usage.rejected, firstOfEpoch[epoch] + kept, firstOfEpoch[epoch + 1]);
  solution.status = fixStatusOf(run, solution);
}

describe('with all in view', () => {
  test('an outage is dead reckoning with no satellite in use, from its first epoch to its last', () => {
    const open = allInView();
    for (const epoch of [20, 39]) {
      const stated = statedAt(open, epoch);
      expect(stated).toMatchObject({
        gga: ['6', '00', ''],
        rmc: 'VE',
        gsa: '1',
        inUse: [],
        gpx: ['none', '0', undefined],
        pos: ['7', '0'],
        csv: ['0', '', 'coasting'],
      });
      expect(stated.inView.length).toBe(Number(stated.row.satellites));
      expect(stated.inView.length).toBeGreaterThan(4);
    }
    for (const epoch of [19, 40]) {
      const stated = statedAt(open, epoch);
      const { satellites, gdop } = stated.row;
      expect(stated).toMatchObject({ rmc: 'AA', gsa: '3', pos: ['5', satellites] });
      expect(stated.csv).toEqual([satellites, gdop, 'single']);
    }
    const dates = text(open, 'nmea').match(/(?<=GPZDA,)[^*]*/g);
    expect(dates.slice(0, 2)).toEqual([
      '000000.000,01,01,2000,00,00',
      '000020.000,01,01,2000,00,00',
    ]);
    expect(text(open, 'html')).toContain('At 20 epochs it used too few satellites for a fix');
  });

  test('a rejected satellite is not in use, and is left out of the DOPs', () => {
    const open = allInView();
    reject(open, 5, 4);
    const { gga, gsa, gpx, inUse, inView } = statedAt(open, 5);
    expect(inUse).toEqual(inView.slice(0, 4).map(({ id }) => id));

    const ranges = inView
      .slice(0, 4)
      .map(({ azimuth, elevation }) => [
        Math.cos(elevation) * Math.cos(azimuth),
        Math.cos(elevation) * Math.sin(azimuth),
        Math.sin(elevation),
        1,
      ]);
    const design = new Matrix([...ranges, [0, 0, 1, 0]]);
    const [north, east] = inverse(design.transpose().mmul(design)).diag();
    // GSV gives whole degrees.
    expectWithin(Number(gga[2]) / Math.sqrt(north + east), 1, 0.03);
    expect([gga[0], gga[1], gsa, ...gpx]).toEqual(['1', '04', '3', '3d', '4', gga[2]]);
  });

  test('three satellites and the altimeter give a 2-D fix, and two give none', () => {
    const open = allInView();
    reject(open, 5, 3);
    reject(open, 6, 2);
    expect(statedAt(open, 5)).toMatchObject({ rmc: 'AA', gsa: '2', pos: ['5', '3'] });
    expect(statedAt(open, 6)).toMatchObject({ gga: ['6', '02', ''], rmc: 'VE', pos: ['7', '2'] });
  });

  test.skipIf(spawnSync('pos2kml', ['-?']).error)('RTKLIB finds the epochs that coast', () => {
    const [path, output] = [scratch('a.pos'), scratch('a.gpx')];
    writeFileSync(path, text(allInView(), 'pos'));
    spawnSync('pos2kml', ['-gpx', '-q', '7', '-o', output, path]);
    expect(readFileSync(output, 'utf8').match(/<trkpt/g)).toHaveLength(20);
  });
});

test('with one channel a satellite is in use between its slots and through one lost slot, but in no outage', () => {
  // A cycle is three satellites and the altimeter, and takes 5 s.
  const open = openRun(
    study('untilS=60', 'receiver.satelliteLossRate=0', 'receiver.altimeterLossRate=0', OUTAGE),
  );
  const { firstOfEpoch } = open.run.receivers[0].observations;
  open.run.solutions[1].innovations.pseudorange.usage[firstOfEpoch[8]] = Usage.lost;
  const counts = readCsv(text(open, 'csv')).map((row) => row.satellites_used);
  expect(counts.join('').match(/.{4}/g).join(' ')).toBe(
    '1233 3333 3333 3333 0000 0000 0000 0000 1233 3333 3333 3333',
  );
});

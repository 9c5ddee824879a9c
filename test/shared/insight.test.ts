import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Explainer } from '@shared/insight/explain';
import { geometryOf } from '@shared/insight/geometry';
import { exclusionsOf } from '@shared/insight/rejections';
import { inViewAt, skyTracksOf, skyViewAt } from '@shared/insight/skyView';
import { runUnder, scenarioUnder } from '@shared/insight/whatIf';
import { ObservationStatus, satelliteOfRow } from '@shared/run/receiver';
import { Usage } from '@shared/run/solution';
import { dilutionOfPrecision } from '@shared/sky/dilution';
import { findEvents } from '@shared/view/events';
import { simulate } from '../../src/main/sim/simulate';
import { DEG, expectShare, expectWithin, range } from '../support/maths';
import { CN0_STEP_DBHZ, observedRun } from '../support/observedSky';
import { bareRun } from '../support/runs';
import { NO_GUSTS, openRun, route, study } from '../support/scenarios';

const { run } = openRun(study(NO_GUSTS));
const { timeS } = run;
const explainAt = (t: number, each = run, poorGdop = 6) =>
  new Explainer(each, poorGdop).explain(timeS.indexOf(t));

describe('the explanation', () => {
  test('of the worst geometry names the direction, the satellites and the end', () => {
    expect(explainAt(2558.75).text).toMatch(
      /^The weak direction is north–south \(174°\), measured \d{4,} times worse than across it: G01, G05 and G07 lie near one east–west line .* mm\. It ends at 3392.5 s, in 14 min, as the satellites move on\.$/,
    );
  });

  test('of the first interval has another direction, and ends with a rising satellite', () => {
    expect(explainAt(900).text).toMatch(
      /southeast–northwest .* G01, G02 and G05 .* ends at 1011.25 s, in 2 min, with the rise of G07\.$/,
    );
  });

  test('has the direction and the factor that a search over bearings finds', () => {
    for (const t of [0, 900, 1150, 2000, 3000, 6000]) {
      // Turning the sky makes each bearing north in turn.
      const inView = inViewAt(run, timeS.indexOf(t));
      const dops = range(0, 3599).map((step) => {
        const turned = inView.map((each) => ({
          ...each,
          azimuthRad: each.azimuthRad - (step * DEG) / 20,
        }));
        return dilutionOfPrecision(turned).northDop;
      });
      const { weakAxis } = explainAt(t);
      expectWithin(weakAxis.bearingRad / DEG, dops.indexOf(Math.max(...dops)) / 20, 0.05);
      expectShare(weakAxis.factor, Math.max(...dops) / Math.min(...dops), 1e-3);
    }
  });

  test('of good geometry says what it rests on, and follows the threshold', () => {
    expect(explainAt(1150).text).toMatch(
      /^The geometry is good.*without G07 GDOP would be 9\.\d\d\. It turns poor at 1686.25 s/,
    );
    expect(explainAt(6000).text).toMatch(/cannot spare G01, G05 or G07\. It stays good/);
    expect([explainAt(2000).isPoor, explainAt(2000, run, 10).isPoor]).toEqual([true, false]);
  });

  test('of too few satellites says so, and which one set', () => {
    const masked = openRun(study(NO_GUSTS, 'receiver.maskDeg=11.5')).run;
    expect(explainAt(1200, masked, 20)).toEqual({
      isPoor: true,
      weakAxis: null,
      text: expect.stringMatching(
        /^Only G01 and G05 are in view.* 3 measurements for 4 unknowns.* It began when G02 set, and ends at /,
      ),
    });
  });

  test('blames the sky’s shape only where it has that shape', () => {
    const fullSky = openRun(study('sky=phase-3', 'untilS=10')).run;
    expect(explainAt(0, fullSky, 1).text).not.toMatch(/line|alike|span/);
    expect(explainAt(2500, run, 1000).text).toMatch(
      /^GDOP is within the threshold; the weakest direction is north–south/,
    );
  });

  test('is two whole sentences, anywhere and under any mask', () => {
    const property = fc.property(
      fc.integer({ min: -89, max: 89 }),
      fc.integer({ min: -170, max: 170 }),
      fc.nat(60),
      fc.constantFrom('phase-2', 'phase-3'),
      (lat, lon, mask, sky) => {
        const each = openRun(
          study(route([lat, lon], [lat + 0.1, lon]), `receiver.maskDeg=${mask}`, `sky=${sky}`),
        ).run;
        const { text } = explainAt(10, each);
        expect(text).toMatch(/^[A-Z].*\. It .*\.$/);
        expect(text).not.toMatch(/NaN|undefined|Infinity| – | {2}/);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('the sky view', () => {
  const { valid, unhealthy, outlier, masked } = ObservationStatus;
  const { run: observed, ids } = observedRun((t, rank) =>
    t < 30 ? valid : ([unhealthy, outlier, masked][rank] ?? valid),
  );
  const late = observed.timeS.indexOf(40);
  const viewOf = (id: string, epoch: number, maskRad?: number) =>
    skyViewAt(observed, epoch, maskRad).find((each) => each.id === id);

  test('has in view only what was tracked and usable, and says why the rest is not', () => {
    expect(ids.slice(0, 3).map((id) => viewOf(id, 0).status)).toEqual(Array(3).fill('in view'));
    // The third was stored as masked, but is over the mask that is asked for.
    expect(ids.slice(0, 3).map((id) => viewOf(id, late).status)).toEqual([
      'unhealthy',
      'outlier',
      'in view',
    ]);
    expect(viewOf(ids[2], late, 89 * DEG).status).toBe('masked');
    const { satellites } = observed.sky.geometry;
    expect([satellites[0], satellites[late]]).toEqual([ids.length, ids.length - 2]);
    const others = skyViewAt(observed, 0).filter(({ id }) => !ids.includes(id));
    expect(new Set(others.map(({ status }) => status))).toEqual(new Set(['not tracked']));
  });

  test('gives each satellite the same direction and C/N₀ in its track as at an epoch', () => {
    for (const { id, azimuthRad, elevationRad, cn0DbHz } of skyTracksOf(observed)) {
      const view = viewOf(id, late);
      expect(cn0DbHz[late]).toBe(ids.includes(id) ? 52 - CN0_STEP_DBHZ * ids.indexOf(id) : NaN);
      expect(view !== undefined).toBe(elevationRad[late] >= 0);
      if (!view) continue;
      expect(view.angles).toMatchObject({
        azimuthRad: azimuthRad[late],
        elevationRad: elevationRad[late],
      });
      expect(view.cn0DbHz).toBe(cn0DbHz[late]);
    }
    expect(skyTracksOf(run)[0].cn0DbHz).toBeUndefined();
  });

  test('without a sky has what was tracked, with no direction', () => {
    const skyless = { ...observed, sky: undefined };
    expect(skyViewAt(skyless, 0)[0]).toEqual({ id: ids[0], cn0DbHz: 52, status: 'valid' });
    const bare = bareRun();
    expect([skyViewAt(bare, 0), inViewAt(bare, 0), skyTracksOf(bare)]).toEqual([[], [], []]);
  });

  test('words a lack of a fix by the visibility and by the altimeter', () => {
    const textOf = (visibility: string, hasAltimeter: boolean) => {
      const [rover] = observed.receivers;
      const receivers = [hasAltimeter ? rover : { ...rover, altitudeM: undefined }];
      const each = { ...observed, receivers, sky: { ...observed.sky, visibility } };
      const kept = ids.slice(visibility === 'observed' ? 0 : 2, 4);
      const switchedOff = observed.sky.satellites
        .map(({ id }) => id)
        .filter((id) => !kept.includes(id));
      return new Explainer(runUnder(each, { switchedOff, maskDeg: 5 }), 6).explain(late).text;
    };
    expect(textOf('predicted', true)).toMatch(
      /^Only .* in view: with the altimeter that is 3 measurements/,
    );
    expect(textOf('predicted', false)).toMatch(
      /^Only .* in view: that is 2 measurements for 4 unknowns/,
    );
    expect(textOf('observed', true)).toContain('gives 2 pseudoranges and a height for 4 unknowns');
    expect(textOf('observed', false)).toMatch(
      new RegExp(
        `^${ids.length} satellites are tracked, but ${ids[0]} is unhealthy, and ${ids[1]} is inconsistent .* switched off: that gives 2 pseudoranges for 4`,
      ),
    );
  });

  test('a source is excluded by its seventh rejection in a row, which a lost slot does not break', () => {
    const [rover] = observed.receivers;
    const { innovations } = structuredClone(observed.solutions[0]);
    for (const columns of Object.values(innovations)) columns.usage.fill(Usage.used);
    const rows = [...rover.observations.signal.keys()].filter(
      (row) => satelliteOfRow(rover, row) === ids[0],
    );
    for (const epoch of [...range(1, 6), ...range(10, 17)]) {
      innovations.pseudorange.usage[rows[epoch]] = epoch === 12 ? Usage.lost : Usage.rejected;
    }
    innovations.pseudorangeRate.usage.fill(Usage.rejected);
    innovations.altitude.usage.fill(Usage.rejected, 8, 16);
    expect(exclusionsOf(rover, innovations)).toEqual([
      { source: 'altimeter', startS: timeS[8], endS: timeS[15], rejected: 8 },
      { source: ids[0], startS: timeS[10], endS: timeS[17], rejected: 7 },
    ]);
  });
});

test('a what-if shows the DOP that running it gives', () => {
  const whatIf = { switchedOff: ['G02'], maskDeg: 5 };
  const { geometry } = runUnder(run, whatIf).sky;
  const flown = simulate(scenarioUnder(run.provenance.scenario, whatIf));
  expect(geometry).toEqual(geometryOf(flown, flown.sky));
  expect(geometry.gdop).not.toEqual(run.sky.geometry.gdop);
});

test('a what-if has the events of the sky that running it gives, and no fault of an absent satellite', () => {
  const ramps = ['G01', 'G05'].map((id) => ({ id, startS: 100, rateNsps: 1 }));
  const faulty = openRun(study('untilS=1400', `faults.clockRamps=${JSON.stringify(ramps)}`)).run;
  const whatIf = { switchedOff: ['G01'], maskDeg: 5 };
  const flown = openRun(scenarioUnder(faulty.provenance.scenario, whatIf)).run;
  const events = findEvents(faulty, [], 6, runUnder(faulty, whatIf));
  expect(events).toEqual(findEvents(flown, [], 6));
  expect(events).not.toEqual(findEvents(faulty, [], 6));

  // Release 1.0.0 stored the faults of the satellites that were left out, too.
  const stored = { ...flown, knownEvents: faulty.knownEvents };
  const faults = findEvents(stored, [], 6).filter(({ kind }) => kind === 'fault');
  expect(faults.map(({ title }) => title)).toEqual(['G05’s clock ramps away']);
});

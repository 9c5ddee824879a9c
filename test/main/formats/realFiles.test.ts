import { describe, expect, test } from 'vitest';
import type { SkyReport } from '@shared/fileReport';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { hasRealData, realFile } from '../../support/optionalData';
import { positionsAt } from '../../support/skies';
import { distance } from '../../support/textbookGeodesy';
import { read, readTrack } from '../../support/trackFiles';

const answers = hasRealData ? JSON.parse(String(realFile('tracks/expected.json'))) : {};
const names = Object.keys(answers.files ?? answers).filter((name) => name.includes('.'));

function expectSummary(track, answer) {
  const fixOf = ({ time, lat, lon }) => ({
    time,
    latDeg: expect.closeTo(lat, 6),
    lonDeg: expect.closeTo(lon, 6),
  });
  expect(track).toMatchObject({
    fixes: answer.fixes,
    durationS: answer.duration_s,
    maxAltitudeM: expect.closeTo(answer.max_alt_m, 1.9),
    first: fixOf(answer.first),
    last: fixOf(answer.last),
  });
}

describe.skipIf(!hasRealData)('real files', () => {
  test('are all there', () => expect(names).toHaveLength(23));

  test.each(names)('%s is read as it should be, and flies', (name) => {
    const answer = (answers.files ?? answers)[name];
    const { tracks, preview } = readTrack(
      realFile(`tracks/${name}`),
      answer.per_aircraft ? { track: '1' } : {},
    );
    if (answer.per_aircraft) {
      expect(tracks).toHaveLength(5);
      for (const track of tracks) {
        expectSummary(track, answer.per_aircraft[/\((.*)\)/.exec(track.name)[1]]);
      }
    } else if (answer.fixes_per_track) {
      expect(tracks.map(({ fixes }) => fixes)).toEqual(answer.fixes_per_track);
    } else {
      expect(tracks).toHaveLength(1);
      expectSummary(tracks[0], answer);
    }

    // The benchmark flies the long ones.
    if (preview.path.timeS.at(-1) > 600) return;
    const { analysis } = computeRun({ scenario: preview.scenario, filters: ['imm'] }, () => {});
    expect(analysis.solutions[0].divergedAtS).toBeNull();
  });

  const gapsM = (first: string, second: string, time: string) => {
    const [ours, theirs] = [first, second].map((path) =>
      positionsAt(realFile(`gnss/${path}`), time),
    );
    return [...theirs].map(([id, ecefM]) => distance(ecefM, ours.get(id)));
  };

  test('YUMA and SEM agree within a metre', () => {
    const gaps = gapsM('almanacs/yuma.txt', 'almanacs/current.al3', '2016-03-02T16:44:31Z');
    expect(gaps).toHaveLength(29);
    expect(Math.max(...gaps)).toBeLessThan(1);
  });

  test('element sets agree with broadcast orbits within 15 km', () => {
    const gaps = gapsM(
      'elements/TLE_GNSS_20121101.txt',
      'elements/brdc3050.12n',
      '2012-10-31T12:00:00Z',
    );
    expect(gaps).toHaveLength(30);
    expect(Math.max(...gaps)).toBeLessThan(15_000);
  });

  test.each([
    ['almanacs/yuma.txt', 31, ['G13', 'G32']],
    ['almanacs/q2019034.alm', 4, []],
    ['elements/gps-ops.txt', 31, []],
    ['elements/gps-ops.csv', 31, []],
    ['elements/OMMExample1.txt', 1, []],
    ['elements/sample_omm.xml', 1, []],
    ['elements/brdc3050.12n', 32, ['G24', 'G27']],
    ['orbit-2010-182/brdc1820.10n', 32, ['G01', 'G25']],
    ['odd-phone/HERT00GBR_R_20240920000_01D_GN.rnx.gz', 32, ['G01']],
    ['odd-files/spare_filled_nav3.rnx', 2, ['G04']],
    ['odd-files/rover.nav', 13, ['G07', 'G11']],
    ['odd-files/Example_GPS_Rinex400.n', 1, []],
    ['odd-files/blank.10n', 0, []],
  ])('%s has %i satellites', (path, count, unhealthy) => {
    expect(read(realFile(`gnss/${path}`)) as SkyReport).toMatchObject({
      satellites: { length: count },
      unhealthy,
    });
  });
});

import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { readNavigation } from '../../../src/main/formats/rinex/navigation';
import { readObservations } from '../../../src/main/formats/rinex/observations';
import { recordAt } from '../../../src/main/gnss/gps';
import { keplerPositionEcefM } from '../../../src/main/gnss/kepler';
import { rms } from '../../support/maths';
import { hasRealData, realFile } from '../../support/optionalData';
import { distance } from '../../support/textbookGeodesy';
import { read } from '../../support/trackFiles';

const DAY = 'static-rinex3-esbc/ESBC00DNK_R_20201770000';
const KMS3 = 'static-rinex4-kms3/KMS300DNK_R_20221591000_01H_30S_MO';

function textOf(path: string): string {
  const bytes = realFile(`gnss/${path}`);
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1');
}

function* preciseOrbits(path: string) {
  let gpsS: number;
  for (const line of textOf(path).split('\n')) {
    const numbers = line.slice(3).trim().split(/\s+/).map(Number);
    if (line.startsWith('*')) {
      const [year, month, ...rest] = numbers;
      gpsS = (Date.UTC(year, month - 1, ...rest) - Date.UTC(1980, 0, 6)) / 1000;
    } else if (line.startsWith('PG')) {
      yield { gpsS, id: line.slice(1, 4), ecefM: numbers.slice(1, 4).map((km) => 1000 * km) };
    }
  }
}

describe.skipIf(!hasRealData)('real receivers', () => {
  test.each([
    ['static-rinex2-0759/07590920.05o', 120, 11],
    ['static-rinex211-arl1/arlm200a.15o', 120, 11],
    ['moving-car-urban/COM3_190428_124409.obs', 1760, 9],
    ['odd-drone-stale-nav/drone.obs.gz', 2340, 12],
    ['odd-phone/GEOP092I.24o.gz', 599, 9],
    ['odd-files/14601736.18o', 3, 6],
    ['odd-files/aiub0000.00o', 6, 4],
    ['odd-files/arol0090.01d.Z', 145, 14],
    ['odd-files/blank.10o', 0, 0],
    ['odd-files/blank3.10o', 0, 0],
  ])('%s has %i epochs and %i satellites', (path, epochs, length) => {
    expect(read(realFile(`gnss/${path}`))).toMatchObject({ epochs, satellites: { length } });
  });

  test.each([
    ['hatanaka-twins/delf0010.21d', 'hatanaka-twins/delf0010.21o', 105],
    ['hatanaka-twins/pdel0010.21d', 'hatanaka-twins/pdel0010.21o', 67],
    [`${KMS3}.crx`, `${KMS3}.rnx`, 19],
    [`${DAY}_01D_30S_MO.crx.gz`, `${DAY}_01H_30S_MO.rnx`, 120],
  ])('%s reads the same as its plain twin', (compact, plain, count) => {
    const [ours, theirs] = [compact, plain].map((path) => readObservations(textOf(path), path));
    expect(theirs.epochs).toHaveLength(count);
    expect(ours.epochs.slice(0, count)).toEqual(theirs.epochs);
  });

  // The first leaves out G01, which has a healthy record that is 20,000 km off.
  test.each([
    ['orbit-2010-182/brdc1820.10n', 'orbit-2010-182/igs15904.sp3', 'G01', [2880, 1.87, 5.71]],
    [
      `${DAY}_01D_MN.rnx.gz`,
      'static-rinex3-esbc/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz',
      '',
      [2079, 1.41, 4.18],
    ],
  ])(
    'the orbits of %s agree with precise ones',
    (path, precise, without, [count, rmsM, largestM]) => {
      const records = Map.groupBy(readNavigation(textOf(path), path).records, ({ id }) => id);
      const gapsM = [...preciseOrbits(precise)].flatMap(({ gpsS, id, ecefM }) => {
        const ephemeris = recordAt(records.get(id) ?? [], gpsS)?.ephemeris;
        if (!ephemeris?.isHealthy || id === without) return [];
        const { x, y, z } = keplerPositionEcefM(ephemeris, gpsS - referenceGpsS(ephemeris));
        return distance([x, y, z], ecefM);
      });
      expect(gapsM).toHaveLength(count);
      expect(rms(gapsM)).toBeLessThan(rmsM + 0.005);
      expect(Math.max(...gapsM)).toBeLessThan(largestM + 0.005);
    },
  );
});

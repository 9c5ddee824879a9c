// Pelorus and RTKLIB's stored single-point solutions, against the same truths. Needs the optional test data.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { pelorus } from './bench/support.js';

export const GNSS_FOLDER = join(import.meta.dirname, '../../shared/data/gnss');

/** By folder: the observations, the navigation file, and the truth. */
export const RECEIVER_CASES = {
  'static-rinex2-0759': ['07590920.05o', '07590920.05n', '-3976219.145,3382371.607,3652511.196'],
  'static-rinex211-arl1': ['arlm200a.15o', 'arlm200a.15n', '-740289.918,-5457071.734,3207245.542'],
  'static-rinex3-esbc': [
    'ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz',
    'ESBC00DNK_R_20201770000_01D_MN.rnx.gz',
    '3582104.922,532590.181,5232755.363',
  ],
  'static-rinex4-kms3': [
    'KMS300DNK_R_20221591000_01H_30S_MO.crx',
    'KMS300DNK_R_20221591000_01H_MN.rnx.gz',
    '3516213.438,781859.860,5246037.966',
  ],
  'moving-car-open-sky': ['SEPT265G.21O', 'SEPT2650.21P', 'reference.pos'],
  'moving-car-urban': ['COM3_190428_124409.obs', 'hksc1180.19n', 'reference.csv'],
  'odd-phone': [
    'GEOP092I.24o.gz',
    'HERT00GBR_R_20240920000_01D_GN.rnx.gz',
    '4199885.712,164693.909,4781345.123',
  ],
};

const WGS_84_RADIUS_M = 6378137;
const WGS_84_ECCENTRICITY_SQUARED = 0.00669437999014;

function upAt(latDeg, lonDeg) {
  const [lat, lon] = [latDeg, lonDeg].map((degrees) => (degrees * Math.PI) / 180);
  return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
}

function ecefM(latDeg, lonDeg, heightM) {
  const [x, y, z] = upAt(latDeg, lonDeg);
  const normalM = WGS_84_RADIUS_M / Math.sqrt(1 - WGS_84_ECCENTRICITY_SQUARED * z * z);
  const polarM = normalM * (1 - WGS_84_ECCENTRICITY_SQUARED);
  return [x * (normalM + heightM), y * (normalM + heightM), z * (polarM + heightM)];
}

/** Both maps are by the second of the week. Only `seconds` that have a truth and a fix count. */
function scoreOf(fixes, truths, seconds) {
  const squares = { all: 0, up: 0 };
  const compared = seconds.filter((second) => truths.has(second) && fixes.has(second));
  for (const second of compared) {
    const { placeM, up } = truths.get(second);
    const errorM = fixes.get(second).map((each, axis) => each - placeM[axis]);
    squares.all += Math.hypot(...errorM) ** 2;
    squares.up += errorM.reduce((sum, each, axis) => sum + each * up[axis], 0) ** 2;
  }
  return {
    solved: fixes.size,
    compared: compared.length,
    rmsM: Math.sqrt(squares.all / compared.length),
    horizontalM: Math.sqrt((squares.all - squares.up) / compared.length),
  };
}

function rtklibFixes(folder) {
  const text = readFileSync(join(folder, 'rtklib-spp.pos'), 'latin1');
  const rows = text.match(/^\d.*/gm).map((line) => line.split(/ +/).map(Number));
  return new Map(rows.map(([, towS, x, y, z]) => [Math.round(towS), [x, y, z]]));
}

/** Each filter is scored on all of its epochs, and in `onRtklibs` on those that RTKLIB solves. */
export function besideRtklib(archive, name, filters) {
  const folder = join(GNSS_FOLDER, name);
  const [observations, navigation, truth] = RECEIVER_CASES[name];
  const args = [
    ...[observations, navigation].map((file) => join(folder, file)),
    ...['--truth', truth.includes(',') ? truth : join(folder, truth)],
    ...filters.flatMap((filter) => ['--filter', filter]),
  ];
  const { id, epochs } = JSON.parse(pelorus(archive, 'solve', ...args, '--json'));
  const theirs = rtklibFixes(folder);
  const truths = new Map();
  const scores = { epochs };

  for (const filter of filters) {
    const csv = pelorus(archive, 'export', String(id), '--format', 'csv', '--filter', filter);
    const fixes = new Map();
    for (const row of Papa.parse(csv.trim(), { header: true, dynamicTyping: true }).data) {
      const second = Math.round(row.gps_tow_s);
      if (row.lat_deg !== null) fixes.set(second, ecefM(row.lat_deg, row.lon_deg, row.height_m));
      if (row.true_lat_deg === null) continue;
      const place = [row.true_lat_deg, row.true_lon_deg, row.true_height_m];
      truths.set(second, { placeM: ecefM(...place), up: upAt(...place) });
    }
    const onRtklibs = scoreOf(fixes, truths, [...theirs.keys()]);
    scores[filter] = { ...scoreOf(fixes, truths, [...truths.keys()]), onRtklibs };
  }
  return { ...scores, rtklib: scoreOf(theirs, truths, [...theirs.keys()]) };
}

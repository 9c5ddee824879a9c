/** Small sky files of made-up orbits, all for 2019-04-06 at 16:00 in GPS time, eight hours before week 2048. */
export const WEEK = 2047;
export const TOA_S = 576_000;
export const TOA_UTC = '2019-04-06T15:59:42Z';
export const ROOT_A = 5153.6;

/** The angles are in semicircles. */
export const ORBITS = Array.from({ length: 24 }, (_, i) => ({
  prn: i + 1,
  health: i === 2 ? 63 : 0,
  e: i === 0 ? 0 : 0.0007 * i,
  inclination: 0.305,
  node: (i % 6) / 3 - 1,
  perigee: i === 0 ? 0 : 0.25,
  anomaly: ((Math.floor(i / 6) / 2 + (i % 6) / 12) % 2) - 1,
}));

const NODE_RATE = -2.5e-9;

export function yuma(week = WEEK % 1024): string {
  const block = ({ prn, health, e, inclination, node, perigee, anomaly }) =>
    `******** Week ${week} almanac for PRN-${prn} ********
ID:                         ${String(prn).padStart(2, '0')}
Health:                     ${String(health).padStart(3, '0')}
Eccentricity:               ${e.toExponential(9)}
Time of Applicability(s):  ${TOA_S}.0000
Orbital Inclination(rad):   ${Math.PI * inclination}
Rate of Right Ascen(r/s):  ${Math.PI * NODE_RATE}
SQRT(A)  (m 1/2):           ${ROOT_A}
Right Ascen at Week(rad):  ${Math.PI * node}
Argument of Perigee(rad):   ${Math.PI * perigee}
Mean Anom(rad):             ${Math.PI * anomaly}
Af0(s):                     0.0E+000
Af1(s/s):                   0.0E+000
week:                        ${week}
`;
  return ORBITS.map(block).join('\n');
}

export function sem(): string {
  const row = (...values: number[]) =>
    values.map((value) => value.toExponential(14).toUpperCase()).join(' ');
  const block = ({ prn, health, e, inclination, node, perigee, anomaly }) =>
    [
      prn,
      40 + prn,
      0,
      row(e, inclination - 0.3, NODE_RATE),
      row(ROOT_A, node, perigee),
      row(anomaly, 0, 0),
      health,
      11,
      '',
    ].join('\n');
  return [`${ORBITS.length} TEST.ALM\n ${WEEK % 1024} ${TOA_S}\n`, ...ORBITS.map(block)].join('\n');
}

/** An orbit may give its own `toeS`, `sentS`, `fit`, `iodc` and `rootA`. */
export function rinex(version: 2 | 3 | 4, orbits = ORBITS): string {
  const row = (...values: number[]) =>
    values
      .map((value) =>
        value
          .toExponential(11)
          .replace(/e([+-])(\d)$/, 'e$10$2')
          .replace('e', 'D')
          .padStart(19),
      )
      .join('');
  const record = (orbit) => {
    const { prn, health, e, inclination, node, perigee, anomaly } = orbit;
    const { toeS = TOA_S, sentS = TOA_S - 3600, fit = 4, iodc = 1, rootA = ROOT_A } = orbit;
    const id = `G${String(prn).padStart(2, '0')}`;
    const start =
      version === 2
        ? `${String(prn).padStart(2)} 19  4  6 16  0  0.0`
        : `${id} 2019 04 06 16 00 00`;
    const rows = [
      row(1, 0, 0, Math.PI * anomaly),
      row(0, e, 0, rootA),
      row(toeS, 0, Math.PI * node, 0),
      row(Math.PI * inclination, 0, Math.PI * perigee, Math.PI * NODE_RATE),
      row(0, 1, WEEK, 0),
      row(2, health, 0, iodc),
      row(sentS, fit),
    ];
    const indent = ' '.repeat(version === 2 ? 3 : 4);
    return [
      ...(version === 4 ? [`> EPH ${id} LNAV`] : []),
      start + row(0, 0, 0),
      ...rows.map((each) => indent + each),
    ];
  };
  const header = [
    `     ${version}.00           N: GPS NAV DATA`.padEnd(60) + 'RINEX VERSION / TYPE',
    'END OF HEADER'.padStart(73),
  ];
  return [...header, ...orbits.flatMap(record), ''].join('\n');
}

function withChecksum(line: string): string {
  const sum = [...line].reduce((total, each) => total + (each === '-' ? 1 : Number(each) || 0), 0);
  return `${line}${sum % 10}`;
}

export const TLE = [
  'GPS TEST-1  (PRN 07)',
  withChecksum('1 90001U 19001A   19096.50000000  .00000000  00000-0  00000+0 0  999'),
  withChecksum('2 90001  55.0000 120.0000 0050000  30.0000  60.0000  2.00560000 1234'),
  '',
].join('\n');

/** This is the same orbit as in `TLE`. */
const OMM = {
  OBJECT_NAME: 'GPS TEST-1  (PRN 07)',
  EPOCH: '2019-04-06T12:00:00.000000',
  MEAN_MOTION: 2.0056,
  ECCENTRICITY: 0.005,
  INCLINATION: 55,
  RA_OF_ASC_NODE: 120,
  ARG_OF_PERICENTER: 30,
  MEAN_ANOMALY: 60,
  BSTAR: 0,
};

const entries = Object.entries(OMM);
export const OMM_FORMS = {
  JSON: JSON.stringify([OMM]),
  CSV: `${Object.keys(OMM)}\n${Object.values(OMM)}\n`,
  XML: `<ndm><omm>${entries.map(([key, value]) => `<${key}>${value}</${key}>`).join('')}</omm></ndm>`,
  'keys and values': entries
    .map(([key, value]) => `${key} = ${key === 'EPOCH' ? '2019-096T12:00:00' : value}\n`)
    .join(''),
};

/** What a perfect receiver would log under the orbits of skyFiles.ts, worked out in inertial space. */
import { ORBITS, ROOT_A, TOA_S } from './skyFiles';
import { C, distance, turnAboutZ } from './textbookGeodesy';

const GM = 3.986005e14;
const EARTH_RATE = 7.2921151467e-5;
const WAVELENGTH_M = C / 1575.42e6;
const NODE_RATE = -2.5e-9 * Math.PI;
export const MILLISECOND_M = C / 1000;

/** It flies straight at 150 m/s, from 3 km over 40° N, 10° E. Times are from the orbits' toe. */
export function receiverAt(t: number): number[] {
  return [4820620 - 26 * t, 850005 + 148 * t, 4079914];
}

/** Gives the position on the ECEF axes of time 0, and the relativistic clock term of IS-GPS-200 in metres. */
function satelliteAt({ e, inclination, node, perigee, anomaly }, t: number) {
  const mean = Math.PI * anomaly + Math.sqrt(GM / ROOT_A ** 6) * t;
  let eccentric = mean;
  for (let i = 0; i < 12; i++) eccentric = mean + e * Math.sin(eccentric);
  const inOrbit = [Math.cos(eccentric) - e, Math.sqrt(1 - e * e) * Math.sin(eccentric), 0];
  const [x, y] = turnAboutZ(inOrbit, Math.PI * perigee).map((each) => each * ROOT_A ** 2);
  const tilted = [x, y * Math.cos(Math.PI * inclination), y * Math.sin(Math.PI * inclination)];
  return {
    position: turnAboutZ(tilted, Math.PI * node + NODE_RATE * t - EARTH_RATE * TOA_S),
    clockM: C * -4.442807633e-10 * e * ROOT_A * Math.sin(eccentric),
  };
}

function signalAt(orbit, t: number, isAtRest = false) {
  const receiver = turnAboutZ(receiverAt(isAtRest ? 0 : t), EARTH_RATE * t);
  let satellite = satelliteAt(orbit, t);
  for (let i = 0; i < 4; i++) {
    satellite = satelliteAt(orbit, t - distance(satellite.position, receiver) / C);
  }
  const rangeM = distance(satellite.position, receiver);
  return { rangeM: rangeM - satellite.clockM, isHigh: rangeM < 24_200_000 };
}

/** The healthy satellites that are well above the mask. */
export const TRACKED = ORBITS.filter((orbit) => orbit.health === 0 && signalAt(orbit, 0).isHigh);

export interface LogSettings {
  /** The time tags of the epochs, by the receiver's clock. */
  tagsS?: number[];
  clockM?: (tagS: number) => number;
  /** NaN leaves the satellite out. */
  errorM?: (tagS: number, prn: number) => number;
  dopplerFactor?: number;
  isAtRest?: boolean;
}

export function receiverLog(settings: LogSettings = {}): string {
  const { clockM = () => 5000, errorM = () => 0, dopplerFactor = 1 } = settings;
  const { tagsS = Array.from({ length: 60 }, (_, i) => i) } = settings;
  const cell = (value: number) => `${value.toFixed(3).padStart(14)}  `;
  const epochs = tagsS.flatMap((tagS) => {
    const t = tagS - clockM(tagS) / C;
    const records = TRACKED.filter(({ prn }) => !Number.isNaN(errorM(tagS, prn))).map((orbit) => {
      const rangeAt = (timeS: number) => signalAt(orbit, timeS, settings.isAtRest).rangeM;
      const rangeM = rangeAt(t) + clockM(tagS) + errorM(tagS, orbit.prn);
      const rateMps = rangeAt(t + 0.5) - rangeAt(t - 0.5);
      const id = `G${String(orbit.prn).padStart(2, '0')}`;
      return id + cell(rangeM) + cell((-dopplerFactor * rateMps) / WAVELENGTH_M);
    });
    const minute = String(Math.floor(tagS / 60)).padStart(2, '0');
    const time = `2019 04 06 16 ${minute}${(tagS % 60).toFixed(7).padStart(11)}`;
    return [`> ${time}  0${String(records.length).padStart(3)}`, ...records];
  });
  const header = [
    '     3.04           OBSERVATION DATA    G'.padEnd(60) + 'RINEX VERSION / TYPE',
    'G    2 C1C D1C'.padEnd(60) + 'SYS / # / OBS TYPES',
    'END OF HEADER'.padStart(73),
  ];
  return [...header, ...epochs, ''].join('\n');
}

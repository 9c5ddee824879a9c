/** RINEX 3.04, Tables A5 and A6. */
import type { BroadcastRecord, Navigation } from '../../../gnss/observations';
import { EPHEMERIS_REACH_S } from '../../../gnss/realOrbits';
import { calendarTimeOf, headerLine, scientific } from './fields';

const ISSUES = 256;
const FIT_INTERVAL_H = 4;

export function navigationLines({ records, klobuchar }: Navigation): string[] {
  const ionosphereLine = (name: string, terms: number[]): string =>
    headerLine(
      `${name} ${terms.map((term) => scientific(term, 12, 4)).join('')}`,
      'IONOSPHERIC CORR',
    );
  return [
    ...(klobuchar
      ? [ionosphereLine('GPSA', klobuchar.alpha), ionosphereLine('GPSB', klobuchar.beta)]
      : []),
    headerLine('', 'END OF HEADER'),
    ...records.flatMap(recordLines),
  ];
}

/** Readers take two records of a satellite with the same issue number for one. */
function recordLines(
  { id, ephemeris, clock, accuracyM }: BroadcastRecord,
  index: number,
): string[] {
  const issue = index % ISSUES;
  const { parts, secondsS } = calendarTimeOf(clock.referenceGpsS);
  const numbers = (values: number[]): string =>
    values.map((value) => scientific(value, 19, 12)).join('');
  const rows = [
    [issue, ephemeris.crsM, ephemeris.meanMotionChangeRadps, ephemeris.meanAnomalyRad],
    [ephemeris.cucRad, ephemeris.eccentricity, ephemeris.cusRad, ephemeris.rootSemiMajorAxis],
    [ephemeris.referenceS, ephemeris.cicRad, ephemeris.nodeRad, ephemeris.cisRad],
    [ephemeris.inclinationRad, ephemeris.crcM, ephemeris.perigeeRad, ephemeris.nodeRateRadps],
    [ephemeris.inclinationRateRadps, 0, ephemeris.week, 0],
    [accuracyM, ephemeris.isHealthy ? 0 : 1, clock.groupDelayS, issue],
    // The time of sending counts from the start of toe's week, so it may be negative.
    [ephemeris.referenceS - EPHEMERIS_REACH_S, FIT_INTERVAL_H],
  ];
  const time = [...parts, String(secondsS).padStart(2, '0')].join(' ');
  return [
    `${id} ${time}${numbers([clock.biasS, clock.driftSps, clock.driftRateSps2])}`,
    ...rows.map((row) => `    ${numbers(row)}`),
  ];
}

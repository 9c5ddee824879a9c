/** RINEX 3.04, Tables A2 and A3: the C/A code and the Doppler of L1. */
import type { Vector3 } from '@shared/geodesy/vector';
import type { LoggedEpoch, ReceiverLog } from '../../../sim/logging/receiverLog';
import { calendarTimeOf, decimal, headerLine } from './fields';

export interface Site {
  marker: string;
  /** Where the receiver believed that it started. */
  approximateEcefM: Vector3;
  intervalS: number;
}

export function observationLines({ startGpsS, epochs }: ReceiverLog, site: Site): string[] {
  const { x, y, z } = site.approximateEcefM;
  const lengths = (valuesM: number[]): string =>
    valuesM.map((valueM) => decimal(valueM, 14, 4)).join('');
  const timeOf = ({ clockS }: LoggedEpoch): string => {
    const { parts, secondsS } = calendarTimeOf(startGpsS, clockS);
    return `${parts.map((part) => part.padStart(6)).join('')}${decimal(secondsS, 13, 7)}     GPS`;
  };
  const secondField = (text: string): string => ' '.repeat(20) + text;
  return [
    headerLine(site.marker, 'MARKER NAME'),
    headerLine('AIRBORNE', 'MARKER TYPE'),
    headerLine('', 'OBSERVER / AGENCY'),
    headerLine(secondField('SIMULATED'), 'REC # / TYPE / VERS'),
    headerLine(secondField('SIMULATED'), 'ANT # / TYPE'),
    headerLine(lengths([x, y, z]), 'APPROX POSITION XYZ'),
    headerLine(lengths([0, 0, 0]), 'ANTENNA: DELTA H/E/N'),
    headerLine('G    2 C1C D1C', 'SYS / # / OBS TYPES'),
    headerLine(decimal(site.intervalS, 10, 3), 'INTERVAL'),
    headerLine(timeOf(epochs[0]), 'TIME OF FIRST OBS'),
    headerLine(timeOf(epochs[epochs.length - 1]), 'TIME OF LAST OBS'),
    headerLine('G', 'SYS / PHASE SHIFT'),
    headerLine('', 'END OF HEADER'),
    ...epochs.map((epoch) => epochRecord(startGpsS, epoch)),
  ];
}

function epochRecord(startGpsS: number, { clockS, satellites }: LoggedEpoch): string {
  const { parts, secondsS } = calendarTimeOf(startGpsS, clockS);
  return [
    `> ${parts.join(' ')}${decimal(secondsS, 11, 7)}  0${decimal(satellites.length, 3, 0)}`,
    ...satellites.map(
      ({ id, rangeM, dopplerHz }) => `${id}${decimal(rangeM, 14, 3)}  ${decimal(dopplerHz, 14, 3)}`,
    ),
  ].join('\n');
}

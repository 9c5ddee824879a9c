import type { Fault } from '@shared/run/run';
import type { FaultSettings } from '@shared/scenario/errorSources';
import { METRES_PER_NANOSECOND } from '@shared/units';
import type { ClockError } from './clock';

interface Span {
  startS: number;
  durationS: number;
}

export function isDuring({ startS, durationS }: Span, timeS: number): boolean {
  return timeS >= startS && timeS < startS + durationS;
}

/** The clock with its ramps added. When a ramp ends, the clock is set right again. */
export function withClockRamps(
  clock: ClockError,
  id: string,
  { clockRamps }: FaultSettings,
  timeS: Float64Array,
): ClockError {
  return clockRamps
    .filter((ramp) => ramp.id === id)
    .reduce(({ biasM, driftMps }, ramp) => {
      const rateAt = (epoch: number): number =>
        isDuring(ramp, timeS[epoch]) ? ramp.rateNsps * METRES_PER_NANOSECOND : 0;
      return {
        biasM: biasM.map((each, epoch) => each + rateAt(epoch) * (timeS[epoch] - ramp.startS)),
        driftMps: driftMps.map((each, epoch) => each + rateAt(epoch)),
      };
    }, clock);
}

/** A failed altimeter sticks at its last reading, as one with a blocked port does. */
export function stickAltimeter(
  readingM: Float64Array,
  { altimeterFailures }: FaultSettings,
  timeS: Float64Array,
): void {
  for (const failure of altimeterFailures) {
    for (let epoch = 1; epoch < timeS.length; epoch++) {
      if (isDuring(failure, timeS[epoch])) readingM[epoch] = readingM[epoch - 1];
    }
  }
}

/** The faults that start by `lastS`, each cut off there. */
export function describeFaults(faults: FaultSettings, lastS: number): Fault[] {
  const described = (spans: Span[], fault: Omit<Fault, 'startS' | 'endS'>): Fault[] =>
    spans
      .filter(({ startS, durationS }) => startS <= lastS && durationS > 0)
      .map(({ startS, durationS }) => ({
        ...fault,
        startS,
        endS: Math.min(lastS, startS + durationS),
      }));
  return [
    ...faults.clockRamps.flatMap(({ id, ...ramp }) =>
      described([ramp], { kind: 'clockRamp', satellite: id, title: `${id}’s clock ramps away` }),
    ),
    ...described(faults.outages, { kind: 'outage', title: 'Outage of every satellite' }),
    ...described(faults.altimeterFailures, {
      kind: 'stuckAltimeter',
      title: 'The altimeter sticks',
    }),
  ];
}

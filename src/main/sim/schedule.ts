import type { Earth } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { NO_SATELLITE } from '@shared/run/recording';
import { placeOnTrack } from '@shared/run/track';
import { satellitesInView, type Sky } from '@shared/sky/sky';
import type { Flight } from './flight';

export interface Schedule {
  /** Whose slot each epoch is: a satellite's index, or NO_SATELLITE for the altimeter. */
  slots: Int16Array;
  /** For each satellite, for each time that it comes into view, the epochs of its slots. */
  passes: number[][][];
}

/** One channel: a cycle visits each satellite that is in view at its start, then the altimeter. */
export function scheduleOneChannel(earth: Earth, sky: Sky, { timeS, track }: Flight): Schedule {
  const slots = new Int16Array(timeS.length).fill(NO_SATELLITE);
  const passes = sky.satellites.map((): number[][] => []);
  const observer = new LevelFrame(earth);

  let previousCycle: number[] = [];
  for (let start = 0; start < timeS.length; start += previousCycle.length + 1) {
    const inView = satellitesInView(sky, placeOnTrack(observer, track, start), timeS[start]);
    const cycle = inView.map(({ satellite }) => satellite).slice(0, timeS.length - start);
    for (const [offset, satellite] of cycle.entries()) {
      slots[start + offset] = satellite;
      if (!previousCycle.includes(satellite)) passes[satellite].push([]);
      passes[satellite].at(-1)?.push(start + offset);
    }
    previousCycle = cycle;
  }
  return { slots, passes };
}

import { LevelFrame } from '@shared/geodesy/levelFrame';
import { NO_SATELLITE } from '@shared/run/receiver';
import { placeOnTrack, type Flight } from '@shared/geodesy/track';
import type { Scenario } from '@shared/scenario/scenario';
import { satellitesInView, type Sky } from '@shared/sky/sky';

export interface Schedule {
  /** Whom each epoch listens to: satellites by their index, and NO_SATELLITE for the altimeter. */
  sources: (readonly number[])[];
  /** For each satellite, for each time that it comes into view, the epochs at which it is heard. */
  passes: number[][][];
}

/**
 * A cycle visits each satellite that is in view at its start, then the altimeter. With one channel
 * each takes an epoch, and otherwise they share one.
 */
export function scheduleOf({ earth, receiver }: Scenario, sky: Sky, flight: Flight): Schedule {
  const { timeS, track } = flight;
  const hasOneChannel = receiver.channels === 'one';
  const sources: Schedule['sources'] = [];
  const passes = sky.satellites.map((): number[][] => []);
  const observer = new LevelFrame(earth);

  let previousCycle: number[] = [];
  while (sources.length < timeS.length) {
    const start = sources.length;
    const inView = satellitesInView(sky, placeOnTrack(observer, track, start), timeS[start]);
    const cycle = [...inView.map(({ satellite }) => satellite), NO_SATELLITE];
    if (hasOneChannel) cycle.splice(timeS.length - start);
    for (const [offset, source] of cycle.entries()) {
      if (hasOneChannel) sources.push([source]);
      if (source === NO_SATELLITE) continue;
      if (!previousCycle.includes(source)) passes[source].push([]);
      passes[source].at(-1)?.push(hasOneChannel ? start + offset : start);
    }
    if (!hasOneChannel) sources.push(cycle);
    previousCycle = cycle;
  }
  return { sources, passes };
}

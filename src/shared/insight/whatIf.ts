import { factsOf, type Run } from '../run/run';
import type { Scenario } from '../scenario/scenario';
import type { Sky } from '../sky/sky';
import { toRadians } from '../units';
import { geometryOf } from './geometry';

/** A change to the sky that is tried out on a run. */
export interface WhatIf {
  switchedOff: string[];
  maskDeg: number;
}

/** The result numbers its satellites afresh, so it serves for DOP and for counting. */
export function skyUnder({ sky }: Run, { switchedOff, maskDeg }: WhatIf): Sky {
  const satellites = sky.satellites.filter(({ id }) => !switchedOff.includes(id));
  return { ...sky, satellites, maskRad: toRadians(maskDeg) };
}

/** A run under the sky and the geometry of a what-if. Its measurements and solutions are as they were. */
export type WhatIfRun = Run & { whatIf: WhatIf };

export function runUnder(run: Run, whatIf: WhatIf): WhatIfRun {
  const sky = skyUnder(run, whatIf);
  return { ...run, sky, geometry: geometryOf({ ...run, sky }), whatIf };
}

export function scenarioUnder(scenario: Scenario, { switchedOff, maskDeg }: WhatIf): Scenario {
  return {
    ...scenario,
    satellitesOut: [...scenario.satellitesOut, ...switchedOff],
    receiver: { ...scenario.receiver, maskDeg },
  };
}

/** Empty if nothing is changed. */
export function describeWhatIf(run: Run, { switchedOff, maskDeg }: WhatIf): string {
  const changes = [];
  if (switchedOff.length > 0) changes.push(`without ${switchedOff.toSorted().join(', ')}`);
  if (maskDeg !== factsOf(run).maskDeg) changes.push(`mask ${maskDeg}°`);
  return changes.join(', ');
}

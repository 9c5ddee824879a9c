/** A what-if tries out another elevation mask, or the loss of some satellites, on a finished run. */
import { maskDegOf, type Run, type RunWithSky } from '../run/run';
import type { Scenario } from '../scenario/scenario';
import { toRadians } from '../units';
import { geometryOf } from './geometry';
import type { SkyWithoutGeometry } from './skyView';

export interface WhatIf {
  /** These are ids of satellites. */
  switchedOff: string[];
  maskDeg: number;
}

/** A run with the sky and the geometry of a what-if. Its observations and solutions are unchanged. */
export type WhatIfRun = RunWithSky & { whatIf: WhatIf };

/** The satellites that are left have new indices, so match them with the run's by their ids. */
export function skyUnder({ sky }: RunWithSky, whatIf: WhatIf): SkyWithoutGeometry {
  return {
    visibility: sky.visibility,
    stepS: sky.stepS,
    satellites: sky.satellites.filter(({ id }) => !whatIf.switchedOff.includes(id)),
    maskRad: toRadians(whatIf.maskDeg),
  };
}

export function runUnder(run: RunWithSky, whatIf: WhatIf): WhatIfRun {
  const sky = skyUnder(run, whatIf);
  return { ...run, sky: { ...sky, geometry: geometryOf(run, sky) }, whatIf };
}

/** The scenario that flies the what-if, so that its effect on the solutions can be seen too. */
export function scenarioUnder(scenario: Scenario, { switchedOff, maskDeg }: WhatIf): Scenario {
  return {
    ...scenario,
    satellitesOut: [...scenario.satellitesOut, ...switchedOff],
    receiver: { ...scenario.receiver, maskDeg },
  };
}

/** Gives words such as "without G02, mask 5°", or none if the what-if changes nothing. */
export function describeWhatIf({ sky }: Run, { switchedOff, maskDeg }: WhatIf): string {
  const changes = [];
  if (switchedOff.length > 0) changes.push(`without ${switchedOff.toSorted().join(', ')}`);
  if (sky && maskDeg !== maskDegOf(sky)) changes.push(`mask ${maskDeg}°`);
  return changes.join(', ');
}

import { useDeferredValue } from 'react';
import { geometryOf } from '@shared/insight/geometry';
import { skyUnder, type WhatIf } from '@shared/insight/whatIf';
import type { Run } from '@shared/run/run';
import { useView } from './view';

/** Each run's last one, which several panels ask for. It goes when its run does. */
const lastSupposed = new WeakMap<Run, { whatIf: WhatIf; supposed: Run }>();

function supposedRun(run: Run, whatIf: WhatIf): Run {
  const last = lastSupposed.get(run);
  if (last?.whatIf === whatIf) return last.supposed;
  const sky = skyUnder(run, whatIf);
  const supposed = { ...run, sky, geometry: geometryOf({ ...run, sky }) };
  lastSupposed.set(run, { whatIf, supposed });
  return supposed;
}

/** The run with the what-if's sky and geometry, or null if there is no what-if. */
export function useSupposedRun(run: Run): Run | null {
  const whatIf = useView((view) => view.whatIf);
  // The whole run takes a moment, and must not hold up the DOP at the playhead.
  const deferred = useDeferredValue(whatIf);
  // Opening a run clears the what-if, and the deferred one is then still the last run's.
  return whatIf && deferred && supposedRun(run, deferred);
}

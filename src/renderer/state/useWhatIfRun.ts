import { useDeferredValue } from 'react';
import { runUnder, type WhatIfRun, type WhatIf } from '@shared/insight/whatIf';
import type { Run } from '@shared/run/run';
import { useView } from './view';

/** Each run's last one, which several panels ask for. It goes when its run does. */
const lastSupposed = new WeakMap<Run, WhatIfRun>();

function supposedRun(run: Run, whatIf: WhatIf): WhatIfRun {
  const last = lastSupposed.get(run);
  if (last?.whatIf === whatIf) return last;
  const whatIfRun = runUnder(run, whatIf);
  lastSupposed.set(run, whatIfRun);
  return whatIfRun;
}

/** The run with the what-if's sky and geometry, or null if there is no what-if. */
export function useWhatIfRun(run: Run): WhatIfRun | null {
  const whatIf = useView((view) => view.whatIf);
  // The whole run takes a moment, and must not hold up the DOP at the playhead.
  const deferred = useDeferredValue(whatIf);
  // Just after another run is opened, the deferred what-if is still that of the run before.
  const isOfThisRun = useDeferredValue(run) === run;
  return whatIf && deferred && supposedRun(run, isOfThisRun ? deferred : whatIf);
}

import { useDeferredValue } from 'react';
import { runUnder, type WhatIfRun, type WhatIf } from '@shared/insight/whatIf';
import { hasSky, type Run, type RunWithSky } from '@shared/run/run';
import { useView } from './view';

/** Several panels ask for the same what-if, so the latest one of each run is cached. */
const latestWhatIfRuns = new WeakMap<Run, WhatIfRun>();

function cachedRunUnder(run: RunWithSky, whatIf: WhatIf): WhatIfRun {
  const last = latestWhatIfRuns.get(run);
  if (last?.whatIf === whatIf) return last;
  const whatIfRun = runUnder(run, whatIf);
  latestWhatIfRuns.set(run, whatIfRun);
  return whatIfRun;
}

/** Gives the run with the what-if's sky and geometry, or null if there is no what-if. */
export function useWhatIfRun(run: Run): WhatIfRun | null {
  const whatIf = useView((view) => view.whatIf);
  // The geometry of a whole run takes a moment, which must not hold up the DOP at the playhead.
  const deferred = useDeferredValue(whatIf);
  // Just after another run is opened, the deferred what-if is still that of the run before.
  const isOfThisRun = useDeferredValue(run) === run;
  if (!whatIf || !deferred || !hasSky(run)) return null;
  return cachedRunUnder(run, isOfThisRun ? deferred : whatIf);
}

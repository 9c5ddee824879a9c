import { useDeferredValue } from 'react';
import { geometryOf } from '@shared/insight/geometry';
import { skyUnder, type WhatIf } from '@shared/insight/whatIf';
import type { Run } from '@shared/run/run';
import { useView } from './view';

/** The last one, which several panels ask for. */
let known: { run: Run; whatIf: WhatIf; supposed: Run } | undefined;

function supposedRun(run: Run, whatIf: WhatIf): Run {
  if (known?.run !== run || known.whatIf !== whatIf) {
    const sky = skyUnder(run, whatIf);
    known = { run, whatIf, supposed: { ...run, sky, geometry: geometryOf({ ...run, sky }) } };
  }
  return known.supposed;
}

/** The run with the what-if's sky and geometry, or null if there is no what-if. */
export function useSupposedRun(run: Run): Run | null {
  // The whole run takes a moment, and must not hold up the DOP at the playhead.
  const whatIf = useDeferredValue(useView((view) => view.whatIf));
  return whatIf && supposedRun(run, whatIf);
}

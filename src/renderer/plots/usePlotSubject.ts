import { useDeferredValue, useMemo } from 'react';
import { geometryOf } from '@shared/insight/geometry';
import { skyUnder } from '@shared/insight/whatIf';
import type { PlotSubject } from '@shared/series/plot';
import { usePreferences } from '../state/preferences';
import type { Replay } from '../state/replay';
import { useView } from '../state/view';

export function usePlotSubject({ run, solutions }: Replay): PlotSubject {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  // A what-if over the whole run takes a moment, and must not hold up the one at the playhead.
  const whatIf = useDeferredValue(useView((view) => view.whatIf));
  const whatIfGdop = useMemo(
    () => (whatIf ? geometryOf({ ...run, sky: skyUnder(run, whatIf) }).gdop : undefined),
    [run, whatIf],
  );
  return useMemo(
    () => ({ run, solutions, poorGdop, whatIfGdop }),
    [run, solutions, poorGdop, whatIfGdop],
  );
}

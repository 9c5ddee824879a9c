import { useMemo } from 'react';
import type { PlotSubject } from '@shared/series/plot';
import { usePreferences } from '../state/preferences';
import type { Replay } from '../state/replay';
import { useSupposedRun } from '../state/useSupposedRun';

export function usePlotSubject({ run, solutions }: Replay): PlotSubject {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const whatIfGdop = useSupposedRun(run)?.geometry.gdop;
  return useMemo(
    () => ({ run, solutions, poorGdop, whatIfGdop }),
    [run, solutions, poorGdop, whatIfGdop],
  );
}

import { useMemo } from 'react';
import type { PlotSubject } from '@shared/series/plot';
import { usePreferences } from '../state/preferences';
import type { Replay } from '../state/replay';
import { useGeoid } from '../state/useGeoid';
import { useSupposedRun } from '../state/useSupposedRun';

export function usePlotSubject({ run, solutions }: Replay): PlotSubject {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const geoid = useGeoid();
  const supposed = useSupposedRun(run);
  return useMemo(
    () => ({ run, solutions, poorGdop, geoid, supposed }),
    [run, solutions, poorGdop, geoid, supposed],
  );
}

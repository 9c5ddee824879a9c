import { useMemo } from 'react';
import type { PlotSubject } from '@shared/series/plot';
import { usePreferences } from '../state/preferences';
import type { Replay } from '../state/replay';
import { useGeoid } from '../state/useGeoid';
import { useWhatIfRun } from '../state/useWhatIfRun';

export function usePlotSubject({ run, solutions }: Replay): PlotSubject {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const geoid = useGeoid();
  const whatIfRun = useWhatIfRun(run);
  return useMemo(
    () => ({ run, solutions, poorGdop, geoid, whatIfRun }),
    [run, solutions, poorGdop, geoid, whatIfRun],
  );
}

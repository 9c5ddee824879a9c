import { useState, type ReactElement } from 'react';
import { worstGeometryEpoch } from '@shared/insight/geometry';
import { poorGdopSchema } from '@shared/preferences';
import { setPreferences, usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { NumberInput } from '../ui/NumberInput';

/** The threshold of poor geometry, and a short cut to the worst of it. */
export function GeometryTools({ replay: { run, playhead } }: ReplayProps): ReactElement {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const [problem, setProblem] = useState<string | null>(null);
  const onChange = (value: unknown): void => {
    const result = poorGdopSchema.safeParse(value);
    setProblem(result.success ? null : `It ${result.error.issues[0].message}.`);
    if (result.success) void setPreferences({ poorGdop: result.data });
  };
  const goToWorst = (): void => {
    playhead.pause();
    playhead.seekEpoch(worstGeometryEpoch(run.geometry));
  };
  return (
    <div className="event-tools" onBlur={() => setProblem(null)}>
      <div>
        <label className="muted" htmlFor="poor-gdop">
          Poor GDOP
        </label>
        <NumberInput
          id="poor-gdop"
          title="Geometry is poor where GDOP is over this"
          value={poorGdop}
          aria-invalid={problem !== null}
          onChange={onChange}
        />
        <button className="button" onClick={goToWorst}>
          Go to worst
        </button>
      </div>
      {problem && <p className="problem">{problem}</p>}
    </div>
  );
}

import type { ReactElement } from 'react';
import { worstGeometryEpoch } from '@shared/insight/geometry';
import { poorGdopSchema } from '@shared/preferences';
import { setPreferences, usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { readTypedNumber, refusalOf } from '../ui/typedNumber';
import { useEntry } from '../ui/useEntry';

function takePoorGdop(text: string): string | null {
  const value = readTypedNumber(text);
  const { data: poorGdop, error } = poorGdopSchema.safeParse(value);
  if (error) return `Poor GDOP ${refusalOf(value, error.issues[0].message)}.`;
  void setPreferences({ poorGdop });
  return null;
}

/** The threshold of poor geometry, and a short cut to the worst of it. */
export function GeometryTools({ replay: { run, playhead } }: ReplayProps): ReactElement {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const { input, refusal } = useEntry(String(poorGdop), takePoorGdop);
  const { geometry } = useWhatIfRun(run) ?? run;
  const goToWorst = (): void => {
    playhead.pause();
    playhead.seekEpoch(worstGeometryEpoch(geometry));
  };
  return (
    <div className="event-tools">
      <div>
        <label className="muted" htmlFor="poor-gdop">
          Poor GDOP
        </label>
        <input
          id="poor-gdop"
          className="field number"
          inputMode="decimal"
          title="Geometry is poor where GDOP is over this"
          {...input}
        />
        <button className="button" onClick={goToWorst}>
          Go to worst
        </button>
      </div>
      {refusal && (
        <p className="problem" role="alert">
          {refusal}
        </p>
      )}
    </div>
  );
}

import { useState, type ReactElement } from 'react';
import { poorGdopSchema } from '@shared/preferences';
import { setPreferences, usePreferences } from '../state/preferences';
import { NumberInput } from '../ui/NumberInput';

export function ThresholdField(): ReactElement {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const [problem, setProblem] = useState<string | null>(null);
  const onChange = (value: unknown): void => {
    const result = poorGdopSchema.safeParse(value);
    setProblem(result.success ? null : `It ${result.error.issues[0].message}.`);
    if (result.success) void setPreferences({ poorGdop: result.data });
  };
  return (
    <div className="event-tools" onBlur={() => setProblem(null)}>
      <label>
        <span className="muted">Poor is GDOP over</span>
        <NumberInput value={poorGdop} aria-invalid={problem !== null} onChange={onChange} />
      </label>
      {problem && <p className="problem">{problem}</p>}
    </div>
  );
}

import { ListChecks } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { buildPlots, PLOT_CHOICES } from '@shared/series/catalog';
import { setPreferences, usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { Popover } from '../ui/Popover';
import { toggled } from '../ui/toggled';
import { LowerPanel } from './LowerPanel';
import { usePlotSubject } from './usePlotSubject';

const GROUPS = Map.groupBy(PLOT_CHOICES, ({ group }) => group);

export function PlotsPanel({ replay }: ReplayProps): ReactElement {
  const chosen = usePreferences((preferences) => preferences.plots);
  const subject = usePlotSubject(replay);
  const plots = useMemo(() => buildPlots(chosen, subject), [chosen, subject]);

  const chooser = (
    <Popover icon={ListChecks} label="Choose plots" caption="Choose">
      {[...GROUPS].map(([group, choices]) => (
        <fieldset key={group} className="choices">
          <legend>{group}</legend>
          {choices.map(({ id, label }) => (
            <label key={id}>
              <input
                type="checkbox"
                checked={chosen.includes(id)}
                onChange={() => void setPreferences({ plots: toggled(chosen, id) })}
              />
              {label}
            </label>
          ))}
        </fieldset>
      ))}
    </Popover>
  );
  const hint =
    chosen.length === 0
      ? 'Choose what to plot, above.'
      : 'The solutions on show have nothing of what is chosen.';
  return <LowerPanel replay={replay} plots={plots} hint={hint} tools={chooser} />;
}

import { ListChecks } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { buildPlots, plotChoicesFor } from '@shared/series/catalog';
import { setPreferences, usePreferences } from '../state/preferences';
import type { Replay, ReplayProps } from '../state/replay';
import { useChoice } from '../state/view';
import { Popover } from '../ui/Popover';
import { toggled } from '../ui/toggled';
import { LowerPanel } from './LowerPanel';
import { usePlotSubject } from './usePlotSubject';

function useChosenPlots({
  run,
}: Replay): [chosen: readonly string[], choose: (ids: string[]) => void] {
  const withTruth = usePreferences((preferences) => preferences.plots);
  const withoutTruth = useChoice('plotsWithoutTruth');
  return run.truth ? [withTruth, (plots) => void setPreferences({ plots })] : withoutTruth;
}

export function PlotsPanel({ replay }: ReplayProps): ReactElement {
  const [chosen, choose] = useChosenPlots(replay);
  const subject = usePlotSubject(replay);
  const plots = useMemo(() => buildPlots(chosen, subject), [chosen, subject]);
  const groups = Map.groupBy(plotChoicesFor(subject), ({ group }) => group);

  const chooser = (
    <Popover icon={ListChecks} label="Choose plots" caption="Choose">
      {[...groups].map(([group, choices]) => (
        <fieldset key={group} className="choices">
          <legend>{group}</legend>
          {choices.map(({ id, label }) => (
            <label key={id}>
              <input
                type="checkbox"
                checked={chosen.includes(id)}
                onChange={() => choose(toggled(chosen, id))}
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

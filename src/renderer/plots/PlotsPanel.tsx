import { ListChecks } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { referenceOf } from '@shared/run/run';
import { buildPlots, plotChoicesFor } from '@shared/series/catalog';
import { setPreferences, usePreferences } from '../state/preferences';
import type { Replay, ReplayProps } from '../state/replay';
import { useChoice } from '../state/view';
import { Popover } from '../ui/buttons';
import { toggled } from '../ui/choices';
import { LowerPanel } from './LowerPanel';
import { usePlotSubject } from './usePlotSubject';

/**
 * The plots in the preferences are mostly of errors, so a run with no reference has a choice of its
 * own.
 */
function useChosenPlots({
  run,
}: Replay): [chosen: readonly string[], choose: (ids: string[]) => void] {
  const withReference = usePreferences((preferences) => preferences.plots);
  const withoutReference = useChoice('plotsWithoutTruth');
  return referenceOf(run)
    ? [withReference, (plots) => void setPreferences({ plots })]
    : withoutReference;
}

export function PlotsPanel({ replay }: ReplayProps): ReactElement {
  const [chosen, choose] = useChosenPlots(replay);
  const subject = usePlotSubject(replay);
  const plots = useMemo(() => buildPlots(chosen, subject), [chosen, subject]);
  const groups = Map.groupBy(plotChoicesFor(subject), ({ group }) => group);

  const chooser = (
    <Popover icon={ListChecks} label="Choose plots" caption="Choose">
      <div className="plot-choices">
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
      </div>
    </Popover>
  );
  const hint =
    chosen.length === 0
      ? 'Choose what to plot, above.'
      : 'This run has no data for the plots that are chosen. Choose others, above.';
  return <LowerPanel replay={replay} plots={plots} hint={hint} tools={chooser} />;
}

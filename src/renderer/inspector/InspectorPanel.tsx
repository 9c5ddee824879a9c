import './inspector.css';
import { useMemo, type ReactElement } from 'react';
import { listed, seconds, sourceName } from '@shared/format';
import { Explainer } from '@shared/insight/explain';
import { hasSky, maskDegOf, type RunWithSky } from '@shared/run/run';
import { Panel } from '../layout/Panel';
import { SkyPlot } from '../sky/SkyPlot';
import { usePlayhead } from '../state/playhead';
import { usePreferences } from '../state/preferences';
import type { EpochProps, ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { useView } from '../state/view';
import { MeasurementSection } from './MeasurementSection';
import { PositionSection } from './PositionSection';
import { PseudorangeSection } from './PseudorangeSection';
import { SatelliteSection } from './SatelliteSection';
import { VehicleSection } from './VehicleSection';

/** Shows all that a run holds of the epoch at the playhead, and says what it lacks. */
export function InspectorPanel({ replay }: ReplayProps): ReactElement {
  const { run, playhead } = replay;
  const epoch = usePlayhead(playhead, 'shownEpoch');

  return (
    <Panel
      title="This epoch"
      tools={<span className="inspector-time">{seconds(playhead.timeS[epoch])}</span>}
    >
      <div className="fill inspector" tabIndex={0} role="group" aria-label="Readout">
        {hasSky(run) ? (
          <SkyAndPosition replay={replay} run={run} epoch={epoch} />
        ) : (
          <>
            <section>
              <p className="muted">This run has no sky, so there is no sky plot and no DOP.</p>
              <ExclusionNotes replay={replay} epoch={epoch} />
            </section>
            <PositionSection replay={replay} epoch={epoch} />
          </>
        )}
        <MeasurementSection replay={replay} epoch={epoch} />
        <PseudorangeSection replay={replay} epoch={epoch} />
        <VehicleSection replay={replay} epoch={epoch} />
      </div>
    </Panel>
  );
}

function SkyAndPosition({ replay, run, epoch }: EpochProps & { run: RunWithSky }): ReactElement {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const whatIf = useView((view) => view.whatIf) ?? { switchedOff: [], maskDeg: maskDegOf(run.sky) };
  const whatIfRun = useWhatIfRun(run);
  const explainer = useMemo(
    () => new Explainer(whatIfRun ?? run, poorGdop),
    [whatIfRun, run, poorGdop],
  );
  const { isPoor, weakAxis, text } = explainer.explain(epoch);
  const position = <PositionSection replay={replay} epoch={epoch} />;
  // The list of an observed sky is long, and would push the positions out of sight.
  const isPositionFirst = run.sky.visibility === 'observed';

  return (
    <>
      <section className="sky-and-why">
        <SkyPlot
          replay={replay}
          epoch={epoch}
          whatIf={whatIf}
          weakAxis={isPoor ? weakAxis : null}
        />
        <p className={isPoor ? 'why is-poor' : 'why'} role="note" aria-label="Why">
          {whatIfRun && <b>What if: </b>}
          {text.replace(/(\d) (s|min|h|m|mm|km)\b/g, '$1\u00a0$2')}
        </p>
        <ExclusionNotes replay={replay} epoch={epoch} isWhatIf={whatIfRun !== null} />
      </section>
      {isPositionFirst && position}
      <SatelliteSection replay={replay} run={run} epoch={epoch} whatIf={whatIf} />
      {!isPositionFirst && position}
    </>
  );
}

/** Names each source that a filter's fault detection has excluded at this epoch. */
function ExclusionNotes({
  replay,
  epoch,
  isWhatIf,
}: EpochProps & { isWhatIf?: boolean }): ReactElement[] {
  return [...replay.excludedAt(epoch)].map(([source, labels]) => (
    <p key={source} className="exclusion-note">
      {listed(labels, 'and')} {labels.length > 1 ? 'exclude' : 'excludes'}{' '}
      <b>{sourceName(source)}</b>
      {isWhatIf && ' under the run’s own sky'}.
    </p>
  ));
}

import './inspector.css';
import { useMemo, type ReactElement } from 'react';
import { listed, seconds, sourceName } from '@shared/format';
import { Explainer } from '@shared/insight/explain';
import { factsOf } from '@shared/run/run';
import { usePlayhead } from '../state/playhead';
import { SkyPlot } from '../sky/SkyPlot';
import { usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { shutOutAt } from '../state/shutOut';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { useView } from '../state/view';
import { Panel } from '../ui/Panel';
import { AllInViewSection } from './AllInViewSection';
import { DopTable } from './DopTable';
import { MeasurementSection } from './MeasurementSection';
import { PlaceSection } from './PlaceSection';
import { PositionSection } from './PositionSection';
import { SatelliteSection } from './SatelliteSection';

export function InspectorPanel({ replay }: ReplayProps): ReactElement {
  const { run, playhead } = replay;
  const epoch = usePlayhead(playhead, 'shownEpoch');
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const whatIf = useView((view) => view.whatIf) ?? {
    switchedOff: [],
    maskDeg: factsOf(run).maskDeg,
  };
  const whatIfRun = useWhatIfRun(run);
  const explainer = useMemo(
    () => new Explainer(whatIfRun ?? run, poorGdop),
    [whatIfRun, run, poorGdop],
  );
  const { isPoor, weakAxis, text } = explainer.explain(epoch);
  const shutOut = shutOutAt(replay, epoch);
  const position = <PositionSection replay={replay} epoch={epoch} />;

  return (
    <Panel
      title="This epoch"
      tools={<span className="inspector-time">{seconds(playhead.timeS[epoch])}</span>}
    >
      <div className="fill inspector" tabIndex={0} role="group" aria-label="Readout">
        <section className="sky-and-why">
          <SkyPlot
            replay={replay}
            epoch={epoch}
            whatIf={whatIf}
            shutOut={shutOut}
            weakAxis={isPoor ? weakAxis : null}
          />
          <p className={isPoor ? 'why is-poor' : 'why'} role="note" aria-label="Why">
            {whatIfRun && <b>What if: </b>}
            {text.replace(/(\d) (s|min|h|m|mm|km)\b/g, '$1\u00a0$2')}
          </p>
          {[...shutOut].map(([source, labels]) => (
            <p key={source} className="shut-out-note">
              {listed(labels, 'and')} {labels.length > 1 ? 'shut' : 'shuts'} out{' '}
              <b>{sourceName(source)}</b>
              {whatIfRun && ' under the run’s own sky'}.
            </p>
          ))}
        </section>
        {/* A real sky's list is long, and would push it out of sight. */}
        {run.observation && position}
        <section>
          <DopTable replay={replay} epoch={epoch} />
          <SatelliteSection replay={replay} epoch={epoch} shutOut={shutOut} whatIf={whatIf} />
        </section>
        {run.scenario && position}
        {replay.hearsAllInView ? (
          <AllInViewSection replay={replay} epoch={epoch} />
        ) : (
          <MeasurementSection replay={replay} epoch={epoch} />
        )}
        <PlaceSection replay={replay} epoch={epoch} />
      </div>
    </Panel>
  );
}

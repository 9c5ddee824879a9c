import './inspector.css';
import { useMemo, type ReactElement } from 'react';
import { seconds } from '@shared/format';
import { Explainer } from '@shared/insight/explain';
import { usePlayhead } from '../playback/usePlayhead';
import { SkyPlot } from '../sky/SkyPlot';
import { usePreferences } from '../state/preferences';
import type { ReplayProps } from '../state/replay';
import { useSupposedRun } from '../state/useSupposedRun';
import { useView } from '../state/view';
import { Panel } from '../ui/Panel';
import { AircraftSection } from './AircraftSection';
import { DopTable } from './DopTable';
import { ErrorSection } from './ErrorSection';
import { MeasurementSection } from './MeasurementSection';
import { SatelliteSection } from './SatelliteSection';

export function InspectorPanel({ replay }: ReplayProps): ReactElement {
  const { run, playhead } = replay;
  const epoch = usePlayhead(playhead, 'shownEpoch');
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  const whatIf = useView((view) => view.whatIf) ?? {
    switchedOff: [],
    maskDeg: run.scenario.receiver.maskDeg,
  };
  const supposed = useSupposedRun(run);
  const explainer = useMemo(
    () => new Explainer(supposed ?? run, poorGdop),
    [supposed, run, poorGdop],
  );
  const { isPoor, weakAxis, text } = explainer.explain(epoch);

  return (
    <Panel
      title="This epoch"
      tools={<span className="inspector-time">{seconds(playhead.timeS[epoch])}</span>}
    >
      <div className="fill inspector" tabIndex={0} role="group" aria-label="Readout">
        <section>
          <SkyPlot
            replay={replay}
            epoch={epoch}
            whatIf={whatIf}
            weakAxis={isPoor ? weakAxis : null}
          />
          <p className={isPoor ? 'why is-poor' : 'why'} role="note" aria-label="Why">
            {supposed && <b>What if: </b>}
            {text.replace(/(\d) (s|min|h|m|mm|km)\b/g, '$1\u00a0$2')}
          </p>
        </section>
        <section>
          <DopTable replay={replay} epoch={epoch} />
          <SatelliteSection replay={replay} epoch={epoch} whatIf={whatIf} />
        </section>
        <ErrorSection replay={replay} epoch={epoch} />
        <MeasurementSection replay={replay} epoch={epoch} />
        <AircraftSection replay={replay} epoch={epoch} />
      </div>
    </Panel>
  );
}

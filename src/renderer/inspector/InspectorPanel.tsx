import './inspector.css';
import type { ReactElement } from 'react';
import { usePlayhead } from '../playback/usePlayhead';
import type { ReplayProps } from '../state/replay';
import { seconds } from '../ui/format';
import { Panel } from '../ui/Panel';
import { AircraftSection } from './AircraftSection';
import { ErrorSection } from './ErrorSection';
import { GeometrySection } from './GeometrySection';
import { SatelliteSection } from './SatelliteSection';

export function InspectorPanel({ replay }: ReplayProps): ReactElement {
  const epoch = usePlayhead(replay.playhead, 'shownEpoch');
  const time = <span className="inspector-time">{seconds(replay.playhead.timeS[epoch])}</span>;
  return (
    <Panel title="This epoch" tools={time}>
      <div className="fill inspector">
        <GeometrySection replay={replay} epoch={epoch} />
        <SatelliteSection replay={replay} epoch={epoch} />
        <ErrorSection replay={replay} epoch={epoch} />
        <AircraftSection replay={replay} epoch={epoch} />
      </div>
    </Panel>
  );
}

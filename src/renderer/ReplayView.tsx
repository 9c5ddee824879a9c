import type { ReactElement } from 'react';
import { GlobePanel } from './globe/GlobePanel';
import { InspectorPanel } from './inspector/InspectorPanel';
import { MapPanel } from './map/MapPanel';
import { Transport } from './playback/Transport';
import type { ReplayProps } from './state/replay';

export function ReplayView({ replay }: ReplayProps): ReactElement {
  return (
    <div className="replay">
      <MapPanel replay={replay} />
      <GlobePanel replay={replay} />
      <InspectorPanel replay={replay} />
      <Transport replay={replay} />
    </div>
  );
}

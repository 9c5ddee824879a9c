import type { ReactElement } from 'react';
import { ComparePanel } from '../compare/ComparePanel';
import { EventsPanel } from '../events/EventsPanel';
import { GlobePanel } from '../globe/GlobePanel';
import { InspectorPanel } from '../inspector/InspectorPanel';
import { AppTools } from '../layout/ArchivePanel';
import { Split, type Pane } from '../layout/Split';
import { MapPanel } from '../map/MapPanel';
import { Transport } from '../playback/Transport';
import { PlotsPanel } from '../plots/PlotsPanel';
import { RunsPanel } from '../runs/RunsPanel';
import { useMapAndGlobe } from '../state/globeVisibility';
import { useView } from '../state/view';
import { useWorkspace } from '../state/workspace';
import { useUnmount } from '../ui/lifecycle';
import { ReplaySlot } from './ReplaySlot';
import { ProvenanceBar, RunBar } from './RunBars';

export function RunsScreen(): ReactElement {
  const replay = useWorkspace((workspace) => workspace.replay);
  const { hasMap, hasGlobe } = useMapAndGlobe();
  // The flight should not go on while another screen is shown.
  useUnmount(() => replay?.playhead.pause());
  const columns: Pane[] = [
    { id: 'lists', share: 17.5, minPx: 216, content: <Lists /> },
    { id: 'views', share: 61.5, minPx: hasMap && hasGlobe ? 552 : 300, content: <Views /> },
    {
      id: 'inspector',
      share: 21,
      minPx: 276,
      content: <ReplaySlot title="This epoch" panel={InspectorPanel} />,
    },
  ];
  return (
    <div className="runs-screen">
      <Split orientation="horizontal" panes={columns} />
      <div className="bottom-bar">
        {replay && <Transport replay={replay} />}
        <AppTools />
      </div>
    </div>
  );
}

function Lists(): ReactElement {
  const panes: Pane[] = [
    { id: 'runs', share: 42, minPx: 150, content: <RunsPanel /> },
    {
      id: 'events',
      share: 58,
      minPx: 150,
      content: <ReplaySlot title="Events" panel={EventsPanel} />,
    },
  ];
  return <Split orientation="vertical" panes={panes} />;
}

function Views(): ReactElement {
  const { hasMap, hasGlobe } = useMapAndGlobe();
  const isComparing = useView((view) => view.lowerPanel === 'compare');
  const places: Pane[] = [
    {
      id: 'map',
      share: 58,
      minPx: 300,
      content: <ReplaySlot title="Map" panel={MapPanel} isMain />,
    },
    {
      id: 'globe',
      share: 42,
      minPx: 250,
      content: <ReplaySlot title="Globe" panel={GlobePanel} isMain={!hasMap} />,
    },
  ];
  const shownPlaces = places.filter(({ id }) => (id === 'map' ? hasMap : hasGlobe));
  const upper = <Split orientation="horizontal" panes={shownPlaces} />;
  const lower = <ReplaySlot title="Plots" panel={isComparing ? ComparePanel : PlotsPanel} />;
  const panes: Pane[] = [
    { id: 'places', share: 53, minPx: 180, content: upper },
    { id: 'plots', share: 47, minPx: 130, content: lower },
  ];
  return (
    <div className="views">
      <RunBar />
      <ProvenanceBar />
      <Split orientation="vertical" panes={panes} />
    </div>
  );
}

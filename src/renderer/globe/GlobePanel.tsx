import './globe.css';
import { LocateFixed } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { NO_SATELLITE } from '@shared/run/recording';
import type { EpochProps, ReplayProps } from '../state/replay';
import { seconds } from '../ui/format';
import { IconButton } from '../ui/IconButton';
import { Panel } from '../ui/Panel';
import { Placeholder } from '../ui/Placeholder';
import type { Globe } from './globe';
import { GLOBE_COLORS } from './globeColors';

export function GlobePanel({ replay }: ReplayProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const [globe, setGlobe] = useState<Globe | null>(null);
  const [drawnEpoch, onDrawn] = useState<number | null>(null);
  const [hasFailed, setHasFailed] = useState(false);

  useEffect(() => {
    let created: Globe | undefined;
    const onFailure = (): void => setHasFailed(true);
    // Cesium is large, so it loads after the map is on the screen.
    import('./globe')
      .then((module) => {
        if (!container.current) return;
        created = new module.Globe(container.current, { onDrawn, onFailure });
        setGlobe(created);
      })
      .catch(onFailure);
    return () => created?.destroy();
  }, []);

  useEffect(() => globe?.show(replay), [globe, replay]);

  const tools = (
    <IconButton icon={LocateFixed} label="Reset the view" onClick={() => globe?.resetCamera()} />
  );
  return (
    <Panel title="Globe" tools={tools}>
      <div ref={container} className="fill globe" hidden={hasFailed} />
      {hasFailed && (
        <div className="fill globe-cover">
          <Placeholder title="The globe cannot be drawn">
            It needs WebGL. The rest works without it.
          </Placeholder>
        </div>
      )}
      {!hasFailed && drawnEpoch === null && (
        <div className="fill globe-cover">
          <Placeholder title="Loading the globe…" />
        </div>
      )}
      {!hasFailed && drawnEpoch !== null && (
        <GlobeLegend replay={replay} epoch={Math.min(drawnEpoch, replay.playhead.lastEpoch)} />
      )}
    </Panel>
  );
}

/** Tells of the epoch that is drawn, which on a slow machine lags behind the playhead. */
function GlobeLegend({ replay, epoch }: EpochProps): ReactElement {
  const { sky, recording } = replay.run;
  const inView = replay.inViewAt(epoch).map(({ satellite }) => sky.satellites[satellite].id);
  const { satellite, isLost } = replay.slotAt(epoch);
  const measured = satellite === NO_SATELLITE ? 'the altimeter' : sky.satellites[satellite].id;
  return (
    <ul className="globe-legend" aria-label="Globe legend" style={{ color: GLOBE_COLORS.inView }}>
      <li>
        <i style={{ background: GLOBE_COLORS.measured }} />
        Measuring {measured} at {seconds(recording.timeS[epoch])}
        {isLost && ' (lost)'}
      </li>
      <li>
        <i style={{ background: GLOBE_COLORS.inView }} />
        In view: {inView.join(', ') || 'none'}
      </li>
      <li>
        <i style={{ background: GLOBE_COLORS.outOfView }} />
        Below the mask
      </li>
    </ul>
  );
}

import { ImageDown, Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { useRef, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import type { Plot } from '@shared/series/plot';
import { useKey } from '../keys/useKey';
import { Panel } from '../layout/Panel';
import type { Playhead } from '../state/playhead';
import type { ReplayProps } from '../state/replay';
import { setView, useChoice } from '../state/view';
import { summaryOf } from '../state/workspace';
import { IconButton } from '../ui/buttons';
import { Segmented } from '../ui/choices';
import { savePicture } from '../ui/files';
import { usePalette } from '../ui/palette';
import { PlotFigure } from './PlotFigure';
import { PlotStack } from './PlotStack';
import { zoomTime } from './timeRange';

interface LowerPanelProps extends ReplayProps {
  plots: Plot[];
  /** It is shown when there are no plots. */
  hint: string;
  tools: ReactNode;
  /** Room is kept for so many plots, so that a scrolled panel does not shift when some go. */
  maxPlots?: number;
  /** It is shown in place of the plots, and has no time axis to zoom. */
  chart?: ReactNode;
  /** They are shown above the plots. */
  children?: ReactNode;
}

const TABS = { plots: 'Plots', compare: 'Compare' };

/** The plots and the comparison share this frame, with its tabs, its zoom and its stack of plots. */
export function LowerPanel({
  replay,
  plots,
  hint,
  tools,
  maxPlots = 0,
  chart,
  children,
}: LowerPanelProps): ReactElement {
  const { playhead } = replay;
  const [tab, setTab] = useChoice('lowerPanel');
  const room = useRef<HTMLDivElement>(null);
  const palette = usePalette();
  const save = (): void => {
    if (room.current) {
      savePicture(room.current, `run-${replay.id}-${tab}.png`, summaryOf(replay).name, palette);
    }
  };
  const againstTime = plots.filter(({ x }) => !x);
  const others = plots.filter(({ x }) => x);

  const tabs = (
    <div className="lower-tabs">
      <Segmented label="Lower panel" choices={TABS} value={tab} onChoose={setTab} />
    </div>
  );
  const allTools = (
    <>
      {tools}
      {!chart && <ZoomTools playhead={playhead} />}
      <IconButton icon={ImageDown} label="Save the plots as PNG" onClick={save} />
    </>
  );
  return (
    <Panel title="Plots" heading={tabs} tools={allTools}>
      <div className="fill plot-scroller" tabIndex={0} role="group" aria-label={TABS[tab]}>
        {children}
        <div ref={room} className="plot-room" style={{ '--max-plots': maxPlots } as CSSProperties}>
          {chart ?? (
            <>
              {againstTime.length > 0 && <PlotStack plots={againstTime} playhead={playhead} />}
              {others.map((plot) => (
                <PlotFigure key={plot.title} plot={plot} />
              ))}
              {plots.length === 0 && <p className="plot-hint">{hint}</p>}
            </>
          )}
        </div>
      </div>
    </Panel>
  );
}

function ZoomTools({ playhead }: { playhead: Playhead }): ReactElement {
  const zoom = (direction: number): void =>
    zoomTime(playhead, 2 ** direction, playhead.timeS[playhead.epoch]);
  const unzoom = (): void => setView({ timeRange: null });
  useKey('zoom', zoom);
  useKey('unzoom', unzoom);
  return (
    <>
      <IconButton icon={ZoomOut} label="Zoom time out" shortcut="−" onClick={() => zoom(-1)} />
      <IconButton
        icon={ZoomIn}
        label="Zoom time in"
        shortcut="+, or drag across a plot"
        onClick={() => zoom(1)}
      />
      <IconButton icon={Scan} label="Plot the whole run" shortcut="0" onClick={unzoom} />
    </>
  );
}

import { ImageDown, Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { useRef, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import type { Plot } from '@shared/series/plot';
import { useKey } from '../keys/useKey';
import type { ReplayProps } from '../state/replay';
import { setView, useChoice } from '../state/view';
import { summaryOf } from '../state/workspace';
import { IconButton } from '../ui/IconButton';
import { usePalette } from '../ui/palette';
import { Panel } from '../ui/Panel';
import { savePicture } from '../ui/savePicture';
import { Segmented } from '../ui/Segmented';
import { PlotStack } from './PlotStack';
import { zoomTime } from './timeRange';

interface LowerPanelProps extends ReplayProps {
  plots: Plot[];
  /** Shown when there are no plots. */
  hint: string;
  tools: ReactNode;
  /** Room is kept for so many plots, so that a scrolled panel does not shift when some go. */
  mostPlots?: number;
  /** Shown above the plots. */
  children?: ReactNode;
}

const TABS = { plots: 'Plots', compare: 'Compare' };

/** The frame that the plots and the comparison share: tabs, zoom, and a stack of plots. */
export function LowerPanel({
  replay,
  plots,
  hint,
  tools,
  mostPlots = 0,
  children,
}: LowerPanelProps): ReactElement {
  const { playhead } = replay;
  const [tab, setTab] = useChoice('lowerPanel');
  const stack = useRef<HTMLDivElement>(null);
  const palette = usePalette();
  const zoom = (direction: number): void =>
    zoomTime(playhead, 2 ** direction, playhead.timeS[playhead.epoch]);
  const unzoom = (): void => setView({ timeRange: null });
  const save = (): void => {
    if (stack.current) {
      savePicture(stack.current, `run-${replay.id}-${tab}.png`, summaryOf(replay).name, palette);
    }
  };
  useKey('zoom', zoom);
  useKey('unzoom', unzoom);

  const tabs = (
    <div className="lower-tabs">
      <Segmented label="Lower panel" choices={TABS} value={tab} onChoose={setTab} />
    </div>
  );
  const allTools = (
    <>
      {tools}
      <IconButton icon={ZoomOut} label="Zoom time out" shortcut="−" onClick={() => zoom(-1)} />
      <IconButton
        icon={ZoomIn}
        label="Zoom time in"
        shortcut="+, or drag across a plot"
        onClick={() => zoom(1)}
      />
      <IconButton icon={Scan} label="Plot the whole run" shortcut="0" onClick={unzoom} />
      <IconButton icon={ImageDown} label="Save the plots as PNG" onClick={save} />
    </>
  );
  return (
    <Panel title="Plots" heading={tabs} tools={allTools}>
      <div className="fill plot-scroller" tabIndex={0} role="group" aria-label={TABS[tab]}>
        {children}
        <div className="plot-room" style={{ '--most-plots': mostPlots } as CSSProperties}>
          {plots.length > 0 ? (
            <PlotStack ref={stack} plots={plots} playhead={playhead} />
          ) : (
            <p className="plot-hint">{hint}</p>
          )}
        </div>
      </div>
    </Panel>
  );
}

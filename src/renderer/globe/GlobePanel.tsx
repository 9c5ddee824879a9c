import './globe.css';
import {
  useEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactElement,
  type RefObject,
} from 'react';
import { messageOf } from '@shared/errors';
import { followsTruth, type Run } from '@shared/run/run';
import { Panel, Placeholder } from '../layout/Panel';
import type { ReplayProps } from '../state/replay';
import { loadGeoid } from '../state/useGeoid';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { setView, useChoice, useView, type CameraPose, type GlobeViewName } from '../state/view';
import { Segmented } from '../ui/choices';
import type { Globe, Drawn } from './globe';
import { GlobeLegend } from './GlobeLegend';

const STEERING: Partial<Record<string, Parameters<Globe['steer']>>> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  '+': [0, 0, 1],
  '=': [0, 0, 1],
  '-': [0, 0, -1],
};

/** The views that a run has the data for, with their labels. */
function viewsOf(run: Run): Partial<Record<GlobeViewName, string>> {
  return {
    ...(run.sky && { sky: 'Sky' }),
    flight: followsTruth(run) ? 'Flight' : 'Track',
    chase: 'Chase',
  };
}

export function GlobePanel({ replay }: ReplayProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const { globe, drawn, failure } = useGlobe(container);
  const [wantedView, setViewName] = useChoice('globeView');
  const views = viewsOf(replay.run);
  const viewName = wantedView in views ? wantedView : 'flight';
  const whatIfRun = useWhatIfRun(replay.run);

  useEffect(
    () => globe?.show({ replay, whatIfRun, viewName }, useView.getState().globePose),
    [globe, replay, whatIfRun, viewName],
  );

  // Choosing the same view again puts its camera back.
  const choose = (chosen: GlobeViewName): void =>
    chosen === viewName ? globe?.resetCamera() : setViewName(chosen);
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const steering = STEERING[key];
    if (steering) globe?.steer(...steering);
  };
  return (
    <Panel
      title="Globe"
      tools={<Segmented label="Globe view" choices={views} value={viewName} onChoose={choose} />}
    >
      <div
        ref={container}
        className="fill globe"
        role="application"
        aria-label="Globe"
        tabIndex={0}
        hidden={failure !== null}
        onKeyDown={onKeyDown}
      />
      {failure === null && drawn ? (
        <GlobeLegend {...drawn} />
      ) : (
        <div className="fill globe-cover">
          {failure === null ? (
            <Placeholder>Loading the globe…</Placeholder>
          ) : (
            <Placeholder title="The globe cannot be drawn">{failure}</Placeholder>
          )}
        </div>
      )}
    </Panel>
  );
}

interface LoadedGlobe {
  globe: Globe | null;
  drawn: Drawn | null;
  failure: string | null;
}

function hasWebgl(): boolean {
  const context = document.createElement('canvas').getContext('webgl2');
  context?.getExtension('WEBGL_lose_context')?.loseContext();
  return context !== null;
}

function onPose(globePose: CameraPose): void {
  setView({ globePose });
}

/**
 * Keeps a Globe in the container. It is given no replay, because its closures would keep that in
 * memory.
 */
function useGlobe(container: RefObject<HTMLElement | null>): LoadedGlobe {
  const [globe, setGlobe] = useState<Globe | null>(null);
  const [drawn, setDrawn] = useState<Drawn | null>(null);
  const [failure, setFailure] = useState<string | null>(null);

  useEffect(() => {
    let created: Globe | undefined;
    const onFailure = (error: unknown): void => {
      console.error(error);
      setFailure(`${messageOf(error)} Hide the globe and show it to try again.`);
    };
    // Cesium is large, so it loads after the map is on the screen.
    Promise.all([import('./globe'), loadGeoid()])
      .then(([module]) => {
        if (!container.current) return;
        if (!hasWebgl()) {
          setFailure('It needs WebGL. The rest works without it.');
          return;
        }
        created = new module.Globe(container.current, { onDrawn: setDrawn, onPose, onFailure });
        setGlobe(created);
      })
      .catch(onFailure);
    return () => created?.destroy();
  }, [container]);

  return { globe, drawn, failure };
}

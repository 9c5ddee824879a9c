import './globe.css';
import { useEffect, useRef, type KeyboardEvent, type ReactElement } from 'react';
import type { ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { useChoice, useView } from '../state/view';
import { Panel } from '../ui/Panel';
import { Placeholder } from '../ui/Placeholder';
import { Segmented } from '../ui/Segmented';
import type { GlobeViewName } from './cameraViews';
import type { Globe } from './globe';
import { GlobeLegend } from './GlobeLegend';
import { useGlobe } from './useGlobe';

const VIEWS = { sky: 'Sky', flight: 'Flight', chase: 'Chase' };
const REAL_VIEWS = { ...VIEWS, flight: 'Track' };

const STEERING: Partial<Record<string, Parameters<Globe['steer']>>> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  '+': [0, 0, 1],
  '=': [0, 0, 1],
  '-': [0, 0, -1],
};

export function GlobePanel({ replay }: ReplayProps): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const { globe, drawn, failure } = useGlobe(container);
  const [viewName, setViewName] = useChoice('globeView');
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
      tools={
        <Segmented
          label="Globe view"
          choices={replay.run.scenario ? VIEWS : REAL_VIEWS}
          value={viewName}
          onChoose={choose}
        />
      }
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

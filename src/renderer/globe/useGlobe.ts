import { useEffect, useState, type RefObject } from 'react';
import { messageOf } from '@shared/errors';
import { loadGeoid } from '../state/useGeoid';
import { setView } from '../state/view';
import type { CameraPose } from './cameraViews';
import type { Drawn, Globe } from './globe';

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

/** Keeps a Globe in the container. It takes no replay, which its lasting closures would hold on to. */
export function useGlobe(container: RefObject<HTMLElement | null>): LoadedGlobe {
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

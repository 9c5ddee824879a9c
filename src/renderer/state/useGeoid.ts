import { useEffect } from 'react';
import { create } from 'zustand';
import { geoidOfGrid, type Geoid } from '@shared/geodesy/geoid';
import { api } from '../api/client';
import { showFailure } from './notices';

const useLoadedGeoid = create<{ geoid: Geoid }>(() => ({ geoid: () => NaN }));

let loading: Promise<void> | undefined;

/** Fetches EGM96's 2 MB grid once. After a failure, the next call tries again. */
export function loadGeoid(): Promise<void> {
  loading ??= api.geoid().then(
    (grid) => useLoadedGeoid.setState({ geoid: geoidOfGrid(grid) }),
    (error: unknown) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}

/** Gives the geoid to code outside React. Its heights are NaN until `loadGeoid` has finished. */
export function loadedGeoid(): Geoid {
  return useLoadedGeoid.getState().geoid;
}

/** The grid loads after the first run is on the screen, and until then the geoid gives NaN. */
export function useGeoid(): Geoid {
  useEffect(() => {
    loadGeoid().catch(showFailure);
  }, []);
  return useLoadedGeoid(({ geoid }) => geoid);
}

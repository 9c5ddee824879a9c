import { useEffect, useState } from 'react';
import { showFailure } from '../state/notices';
import { loadBasemap, type ProjectedBasemap } from './basemap';

/** Null until it has loaded; a map works without it. */
export function useBasemap(): ProjectedBasemap | null {
  const [basemap, setBasemap] = useState<ProjectedBasemap | null>(null);
  useEffect(() => void loadBasemap().then(setBasemap, showFailure), []);
  return basemap;
}

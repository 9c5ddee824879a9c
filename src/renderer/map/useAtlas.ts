import { useEffect, useState } from 'react';
import { showFailure } from '../state/notices';
import { loadAtlas, type Atlas } from './basemap';

/** Null until it has loaded; a map works without it. */
export function useAtlas(): Atlas | null {
  const [atlas, setAtlas] = useState<Atlas | null>(null);
  useEffect(() => void loadAtlas().then((loaded) => setAtlas(() => loaded), showFailure), []);
  return atlas;
}

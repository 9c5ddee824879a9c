import { create } from 'zustand';
import { setPreferences, usePreferences } from './preferences';
import { setView, useView } from './view';

/** This must be the same width as in workbench.css. */
const narrowWindow = matchMedia('(width < 1050px)');

/** A narrow window starts with the map, and leaves the preference for wide ones as it is. */
const useNarrow = create(() => ({ isNarrow: narrowWindow.matches, showsGlobe: false }));

narrowWindow.addEventListener('change', ({ matches }) => {
  useNarrow.setState({ isNarrow: matches, showsGlobe: false });
  restoreMapOrGlobe();
});

/** A panel that is removed must not stay maximised, as that would keep all the others hidden. */
function restoreMapOrGlobe(): void {
  const { maximized } = useView.getState();
  const mayLeave = maximized === 'Globe' || (maximized === 'Map' && narrowWindow.matches);
  if (mayLeave) setView({ maximized: null });
}

/** The globe is shown beside the map, or instead of it if the window has no room for both. */
export function useMapAndGlobe(): { hasMap: boolean; hasGlobe: boolean } {
  const { isNarrow, showsGlobe } = useNarrow();
  const isGlobeHidden = usePreferences((preferences) => preferences.isGlobeHidden);
  if (isNarrow) return { hasMap: !showsGlobe, hasGlobe: showsGlobe };
  return { hasMap: true, hasGlobe: !isGlobeHidden };
}

export function toggleGlobe(): void {
  const { isNarrow, showsGlobe } = useNarrow.getState();
  if (isNarrow) useNarrow.setState({ showsGlobe: !showsGlobe });
  else void setPreferences({ isGlobeHidden: !usePreferences.getState().isGlobeHidden });
  restoreMapOrGlobe();
}

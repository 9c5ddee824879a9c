import { useMemo, type ReactElement } from 'react';
import type { TrackPreview } from '@shared/fileReport';
import { PlotFigure } from '../plots/PlotFigure';
import { FittedMap } from '../map/FittedMap';
import { heightProfile } from './heightProfile';
import { isDropped, TrackMap } from './trackMap';

export function TrackViews({ preview }: { preview: TrackPreview }): ReactElement {
  const { content, profile, dropped } = useMemo(
    () => ({
      content: { path: preview.path, fixes: { ...preview.fixes, fates: preview.fates } },
      profile: heightProfile(preview),
      dropped: preview.fates.filter(isDropped).length,
    }),
    [preview],
  );
  return (
    <>
      <FittedMap subject="track" create={(container) => new TrackMap(container)} content={content}>
        <p className="track-key">
          <span className="key-path">true path</span>
          <span className="key-fix">fixes</span>
          {dropped > 0 && <span className="key-dropped">{dropped} dropped</span>}
        </p>
      </FittedMap>
      <PlotFigure plot={profile} />
    </>
  );
}

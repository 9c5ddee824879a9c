import { LevelFrame } from '@shared/geodesy/levelFrame';
import { seaLevelHeightM } from '@shared/geodesy/geoid';
import { pathOf, type Run } from '@shared/run/run';
import type { Track } from '@shared/geodesy/track';
import { loadedGeoid } from '../state/useGeoid';

/**
 * The globe is a bare ellipsoid whose surface stands for the sea, so a track is drawn at its height
 * above sea level. At its ellipsoidal height, a receiver on the coast could be 100 m under the ground.
 */
export function placeOnGlobe(frame: LevelFrame, track: Track, epoch: number): LevelFrame {
  const heightM = seaLevelHeightM(track, epoch, loadedGeoid());
  return frame.place(track.latRad[epoch], track.lonRad[epoch], heightM);
}

export function receiverOnGlobe(run: Run, epoch: number): LevelFrame {
  return placeOnGlobe(new LevelFrame(run.recording.earth), pathOf(run), epoch);
}

import { LevelFrame } from '../geodesy/levelFrame';
import { vector } from '../geodesy/vector';
import { emptyColumn } from '../columns';
import { ObservationStatus } from '../run/receiver';
import { pathOf, type Recorded, type Run } from '../run/run';
import { placeOnTrack } from '../geodesy/track';
import {
  lookAngles,
  satellitePosition,
  satellitesInView,
  type SatelliteInView,
  type Sky,
} from '../sky/sky';

/** The receiver's place, with axes north, east and down. */
export function receiverFrameAt(run: Run, epoch: number): LevelFrame {
  return placeOnTrack(new LevelFrame(run.recording.earth), pathOf(run), epoch);
}

export function inViewAt(run: Run, epoch: number, sky = run.sky): SatelliteInView[] {
  return heardOnly(
    run,
    epoch,
    sky,
    satellitesInView(sky, receiverFrameAt(run, epoch), run.recording.timeS[epoch]),
  );
}

/** A real receiver has in view only what it hears and can use. */
export function heardOnly(
  { recording }: Recorded,
  epoch: number,
  sky: Sky,
  above: SatelliteInView[],
): SatelliteInView[] {
  const { firstOfEpoch, standing, satellite } = recording.measurements;
  if (!standing) return above;
  const heard: string[] = [];
  for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
    if (standing[i] <= ObservationStatus.masked) heard.push(recording.satellites[satellite[i]].id);
  }
  return above.filter((each) => heard.includes(sky.satellites[each.satellite].id));
}

/** One satellite's direction from the receiver at every epoch, in view or not. */
export interface SkyTrack {
  id: string;
  azimuthRad: Float64Array;
  elevationRad: Float64Array;
}

const knownTracks = new WeakMap<Run, SkyTrack[]>();

/** In the order of the sky's satellites. */
export function skyTracksOf(run: Run): SkyTrack[] {
  const tracks = knownTracks.get(run) ?? computeSkyTracks(run);
  knownTracks.set(run, tracks);
  return tracks;
}

function computeSkyTracks(run: Run): SkyTrack[] {
  const { recording, sky } = run;
  const { timeS, earth } = recording;
  const tracks = sky.satellites.map(({ id }) => ({
    id,
    azimuthRad: emptyColumn(timeS.length),
    elevationRad: emptyColumn(timeS.length),
  }));
  const positionM = vector();
  const observer = new LevelFrame(earth);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    placeOnTrack(observer, pathOf(run), epoch);
    for (let satellite = 0; satellite < tracks.length; satellite++) {
      const angles = lookAngles(
        observer,
        satellitePosition(positionM, sky, satellite, timeS[epoch]),
      );
      tracks[satellite].azimuthRad[epoch] = angles.azimuthRad;
      tracks[satellite].elevationRad[epoch] = angles.elevationRad;
    }
  }
  return tracks;
}

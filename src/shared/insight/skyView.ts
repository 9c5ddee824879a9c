import { LevelFrame } from '../geodesy/levelFrame';
import { vector } from '../geodesy/vector';
import { emptyColumn } from '../run/columns';
import type { Run } from '../run/run';
import { placeOnTrack } from '../run/track';
import { lookAngles, satellitePosition, satellitesInView, type SatelliteInView } from '../sky/sky';

/** The true place, with axes north, east and down. */
export function aircraftAt(run: Run, epoch: number): LevelFrame {
  return placeOnTrack(new LevelFrame(run.recording.earth), run.truth.states, epoch);
}

export function inViewAt(run: Run, epoch: number, sky = run.sky): SatelliteInView[] {
  return satellitesInView(sky, aircraftAt(run, epoch), run.recording.timeS[epoch]);
}

/** One satellite's direction from the aircraft at every epoch, in view or not. */
export interface SkyTrack {
  id: string;
  azimuthRad: Float64Array;
  elevationRad: Float64Array;
}

const knownTracks = new WeakMap<Run, SkyTrack[]>();

export function skyTracksOf(run: Run): SkyTrack[] {
  const tracks = knownTracks.get(run) ?? computeSkyTracks(run);
  knownTracks.set(run, tracks);
  return tracks;
}

function computeSkyTracks({ recording, truth, sky }: Run): SkyTrack[] {
  const { timeS, earth } = recording;
  const tracks = sky.satellites.map(({ id }) => ({
    id,
    azimuthRad: emptyColumn(timeS.length),
    elevationRad: emptyColumn(timeS.length),
  }));
  const positionM = vector();
  const observer = new LevelFrame(earth);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    placeOnTrack(observer, truth.states, epoch);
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

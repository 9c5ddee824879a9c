/**
 * The sky as seen from the vehicle: each satellite's azimuth, elevation, C/N₀ and status. Directions
 * come from the run's orbits and path, and the rest from the rover's observations. The sky plot, the
 * DOP, the explanations, the plots and the exports all ask here, so that they agree with each other.
 */
import { emptyColumn } from '../columns';
import { LevelFrame } from '../geodesy/levelFrame';
import { placeOnTrack } from '../geodesy/track';
import { vector } from '../geodesy/vector';
import { ObservationStatus, satelliteOfRow, type Receiver } from '../run/receiver';
import { roverOf, type Run, type RunSky } from '../run/run';
import {
  lookAngles,
  satellitePosition,
  satellitesInView,
  type LookAngles,
  type SatelliteInView,
} from '../sky/sky';

/** The parts of a run that say from where the sky is seen, and what was tracked there. */
export type Viewpoint = Pick<Run, 'earth' | 'timeS' | 'path' | 'receivers'>;

/** A run's sky before its DOP is worked out, or the sky of a what-if. */
export type SkyWithoutGeometry = Omit<RunSky, 'geometry'>;

/** The word for each `ObservationStatus`, by its number. */
export const OBSERVATION_STATUS_NAMES = [
  'valid',
  'masked',
  'no ephemeris',
  'unhealthy',
  'outlier',
] as const;

/** A satellite is in view if it counts towards the DOP. Any other status says why it does not. */
type SatelliteStatus = 'in view' | 'not tracked' | (typeof OBSERVATION_STATUS_NAMES)[number];

/** One satellite at one epoch. */
export interface SatelliteView {
  id: string;
  /**
   * They are missing for a satellite that is tracked, but has no orbit that puts it over the
   * horizon.
   */
  angles?: LookAngles;
  /** It is NaN if none was logged. */
  cn0DbHz: number;
  status: SatelliteStatus;
}

/** One satellite at every epoch, whether it is in view or not. */
export interface SkyTrack {
  id: string;
  azimuthRad: Float64Array;
  elevationRad: Float64Array;
  /**
   * It is missing if the rover logged no C/N₀ at all, and NaN where it logged none of this
   * satellite.
   */
  cn0DbHz?: Float64Array;
}

export function hasCn0(run: Pick<Run, 'receivers'>): boolean {
  return roverOf(run)?.observations.cn0DbHz !== undefined;
}

/** The satellites that count towards the DOP at an epoch. There are none without a sky. */
export function inViewAt(
  run: Run,
  epoch: number,
  sky: SkyWithoutGeometry | undefined = run.sky,
): SatelliteInView[] {
  return sky ? inViewFinder(run, sky)(epoch) : [];
}

/** Gives what `inViewAt` does, and is quicker for a caller that goes through many epochs. */
export function inViewFinder(
  run: Viewpoint,
  sky: SkyWithoutGeometry,
): (epoch: number) => SatelliteInView[] {
  const observer = new LevelFrame(run.earth);
  const rover = roverOf(run);
  return (epoch) => {
    placeOnTrack(observer, run.path.track, epoch);
    const aboveMask = satellitesInView(sky, observer, run.timeS[epoch]);
    if (sky.visibility === 'predicted') return aboveMask;
    return aboveMask.filter(
      ({ satellite }) => rover && isUsable(rover, epoch, sky.satellites[satellite].id),
    );
  };
}

/** An observation that was masked counts as usable, because a what-if may lower the mask. */
function isUsable({ signals, observations }: Receiver, epoch: number, id: string): boolean {
  const { firstOfEpoch, signal, status } = observations;
  for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
    if (signals[signal[row]].satellite !== id) continue;
    if (status[row] <= ObservationStatus.masked) return true;
  }
  return false;
}

/** What the rover logged of one satellite at one epoch. */
export interface Tracked {
  /** This is an `ObservationStatus`. */
  status: number;
  cn0DbHz: number;
}

/**
 * The satellites that the rover tracked at an epoch, by id. One with several signals is represented
 * by its first.
 */
export function trackedAt(run: Pick<Run, 'receivers'>, epoch: number): Map<string, Tracked> {
  const tracked = new Map<string, Tracked>();
  const rover = roverOf(run);
  if (!rover) return tracked;
  const { firstOfEpoch, status, cn0DbHz } = rover.observations;
  for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
    const id = satelliteOfRow(rover, row);
    if (!tracked.has(id)) tracked.set(id, { status: status[row], cn0DbHz: cn0DbHz?.[row] ?? NaN });
  }
  return tracked;
}

/**
 * The satellites over the horizon, and then any others that were tracked. A what-if gives its own
 * mask.
 */
export function skyViewAt(run: Run, epoch: number, maskRad = run.sky?.maskRad): SatelliteView[] {
  const { sky } = run;
  const tracked = trackedAt(run, epoch);
  const isPredicted = sky?.visibility === 'predicted';

  const statusOf = (id: string, { elevationRad }: LookAngles): SatelliteStatus => {
    const status = isPredicted ? ObservationStatus.valid : tracked.get(id)?.status;
    if (status === undefined) return 'not tracked';
    if (status > ObservationStatus.masked) return OBSERVATION_STATUS_NAMES[status];
    return elevationRad < (maskRad ?? 0) ? 'masked' : 'in view';
  };
  const risen = [...risenAt(run, epoch)].map(([id, angles]): SatelliteView => {
    return { id, angles, cn0DbHz: tracked.get(id)?.cn0DbHz ?? NaN, status: statusOf(id, angles) };
  });
  if (isPredicted) return risen;

  const others = [...tracked]
    .filter(([id]) => !risen.some((each) => each.id === id))
    .map(([id, { status, cn0DbHz }]) => ({
      id,
      cn0DbHz,
      status: OBSERVATION_STATUS_NAMES[status],
    }));
  return [...risen, ...others];
}

/** The direction of each satellite that is over the horizon, by its id. */
function risenAt({ earth, timeS, path, sky }: Run, epoch: number): Map<string, LookAngles> {
  if (!sky) return new Map();
  const observer = placeOnTrack(new LevelFrame(earth), path.track, epoch);
  const risen = satellitesInView({ ...sky, maskRad: 0 }, observer, timeS[epoch]);
  return new Map(risen.map((angles) => [sky.satellites[angles.satellite].id, angles]));
}

/** The key is the sky, which a run keeps when its solutions or its reference are changed. */
const cachedTracks = new WeakMap<RunSky, SkyTrack[]>();

/** There is a track for each of the sky's satellites, in their order, and none without a sky. */
export function skyTracksOf(run: Run): SkyTrack[] {
  const { sky } = run;
  if (!sky) return [];
  const tracks = cachedTracks.get(sky) ?? computeSkyTracks(run, sky);
  cachedTracks.set(sky, tracks);
  return tracks;
}

function computeSkyTracks(run: Viewpoint, sky: RunSky): SkyTrack[] {
  const { earth, timeS, path } = run;
  const tracks = sky.satellites.map(({ id }): SkyTrack => {
    return {
      id,
      azimuthRad: new Float64Array(timeS.length),
      elevationRad: new Float64Array(timeS.length),
      ...(hasCn0(run) && { cn0DbHz: emptyColumn(timeS.length) }),
    };
  });
  const positionM = vector();
  const observer = new LevelFrame(earth);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    placeOnTrack(observer, path.track, epoch);
    for (let satellite = 0; satellite < tracks.length; satellite++) {
      satellitePosition(positionM, sky, satellite, timeS[epoch]);
      const angles = lookAngles(observer, positionM);
      tracks[satellite].azimuthRad[epoch] = angles.azimuthRad;
      tracks[satellite].elevationRad[epoch] = angles.elevationRad;
    }
  }
  const rover = roverOf(run);
  if (rover) fillCn0(tracks, rover);
  return tracks;
}

/** A satellite with several signals is represented by its first. */
function fillCn0(tracks: SkyTrack[], { timeS, signals, observations }: Receiver): void {
  const { firstOfEpoch, signal, cn0DbHz } = observations;
  if (!cn0DbHz) return;
  const columnOfSignal = signals.map(
    ({ satellite }) => tracks.find(({ id }) => id === satellite)?.cn0DbHz,
  );
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    for (let row = firstOfEpoch[epoch + 1] - 1; row >= firstOfEpoch[epoch]; row--) {
      const column = columnOfSignal[signal[row]];
      if (column) column[epoch] = cn0DbHz[row];
    }
  }
}

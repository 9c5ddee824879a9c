import { BoundingSphere, Cartesian3, HeadingPitchRange, Matrix4, type Camera } from 'cesium';
import { ELLIPSOID_SIGMAS } from '@shared/geodesy/errorEllipsoid';
import { norm } from '@shared/geodesy/vector';
import { roundStep } from '@shared/numbers';
import { lengthAt } from '@shared/run/estimationErrors';
import { sigmaAt } from '@shared/run/solution';
import { satelliteMotion } from '@shared/sky/sky';
import { toRadians } from '@shared/units';
import type { Replay } from '../state/replay';
import { receiverOnGlobe } from './placeOnGlobe';
import { cartesian } from './primitives';

export type GlobeViewName = 'sky' | 'flight' | 'chase';

/** Where the camera stood in a view of a run, as plain numbers. */
export interface CameraPose {
  runId: number;
  viewName: GlobeViewName;
  epoch: number;
  /** The transform to ECEF from the frame in which the camera turns. */
  transform: number[];
  /** Its position, its direction and its up, on the axes of that frame. */
  vectors: number[];
}

export function readPose(camera: Camera): Pick<CameraPose, 'transform' | 'vectors'> {
  return {
    transform: Matrix4.toArray(camera.transform),
    vectors: Cartesian3.packArray([camera.position, camera.direction, camera.up]),
  };
}

export function applyPose(camera: Camera, { transform, vectors }: CameraPose): void {
  camera.lookAtTransform(Matrix4.fromArray(transform));
  [camera.position, camera.direction, camera.up] = Cartesian3.unpackArray(vectors);
  Cartesian3.cross(camera.direction, camera.up, camera.right);
}

export interface CameraView {
  /** Across the narrower side of the panel. */
  fieldOfViewRad: number;
  /** Of the ellipsoids; null for none. */
  magnification: number | null;
  followsAircraft: boolean;
  aim: (camera: Camera, epoch: number) => void;
}

export const CAMERA_VIEWS: Record<GlobeViewName, (replay: Replay) => CameraView> = {
  sky: skyView,
  flight: flightView,
  chase: chaseView,
};

/** The whole constellation. A long lens keeps near and far orbits alike in size. */
function skyView({ run }: Replay): CameraView {
  const fieldOfViewRad = toRadians(24);
  const roomForLabels = 1.08;
  // Seen from straight above, a line of sight to the zenith would be a dot.
  const sidestepRad = toRadians(28);
  const radiiM = run.sky.satellites.map((_, i) =>
    norm(satelliteMotion(run.sky, i, 0).positionEcefM),
  );
  const heightM = (roomForLabels * Math.max(...radiiM)) / Math.sin(fieldOfViewRad / 2);
  return {
    fieldOfViewRad,
    magnification: null,
    followsAircraft: false,
    aim(camera, epoch) {
      const { latRad, lonRad } = receiverOnGlobe(run, epoch);
      camera.lookAtTransform(Matrix4.IDENTITY);
      camera.setView({
        destination: Cartesian3.fromRadians(
          lonRad,
          latRad + (latRad < 0 ? sidestepRad : -sidestepRad),
          heightM,
        ),
      });
    },
  };
}

function flightView(replay: Replay): CameraView {
  const fieldOfViewRad = toRadians(40);
  const { lastEpoch } = replay.playhead;
  const samples = 64;
  const points = Array.from({ length: samples + 1 }, (_, i) =>
    cartesian(receiverOnGlobe(replay.run, Math.round((lastEpoch * i) / samples)).positionEcefM),
  );
  const sphere = BoundingSphere.fromPoints(points);
  const largestM = reachM(replay, 0, lastEpoch);
  const radiusM = Math.max(sphere.radius, largestM);
  return {
    fieldOfViewRad,
    magnification: Math.max(1, roundStep((0.7 * radiusM) / largestM)),
    followsAircraft: false,
    aim(camera) {
      camera.lookAt(
        sphere.center,
        new HeadingPitchRange(0, toRadians(-55), (1.1 * radiusM) / Math.sin(fieldOfViewRad / 2)),
      );
    },
  };
}

/** From behind and a little above, far enough off to hold the ellipsoids. */
function chaseView(replay: Replay): CameraView {
  const fieldOfViewRad = toRadians(50);
  const steadyingEpochs = 24;
  return {
    fieldOfViewRad,
    magnification: 1,
    followsAircraft: true,
    aim(camera, epoch) {
      const rangeM =
        reachM(replay, epoch - steadyingEpochs, epoch + steadyingEpochs) /
        Math.sin(fieldOfViewRad / 2);
      const target = cartesian(receiverOnGlobe(replay.run, epoch).positionEcefM);
      camera.lookAt(
        target,
        new HeadingPitchRange(replay.headingRadAt(epoch), toRadians(-18), rangeM),
      );
    },
  };
}

const MIN_REACH_M = 20;

/** A bound on how far from the aircraft any ellipsoid reaches over a span of epochs. */
function reachM({ solutions, playhead }: Replay, first: number, last: number): number {
  let farthestM = MIN_REACH_M;
  for (const { solution, offsetsM } of solutions) {
    for (let k = Math.max(0, first); k <= Math.min(last, playhead.lastEpoch); k++) {
      const eachM =
        lengthAt(offsetsM, k) + ELLIPSOID_SIGMAS * sigmaAt(solution.positionCovarianceM2, k);
      if (eachM > farthestM) farthestM = eachM;
    }
  }
  return farthestM;
}

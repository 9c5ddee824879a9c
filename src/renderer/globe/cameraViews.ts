/** The globe's three views: where each puts the camera, and how it shows the ellipsoids. */
import { BoundingSphere, Cartesian3, HeadingPitchRange, Matrix4, type Camera } from 'cesium';
import { norm } from '@shared/geodesy/vector';
import { roundStep } from '@shared/numbers';
import { lengthAt } from '@shared/run/estimationErrors';
import { sigmaAt } from '@shared/run/solution';
import { satelliteMotion } from '@shared/sky/sky';
import { toRadians } from '@shared/units';
import { fixRowAt } from '@shared/view/trajectoryView';
import type { Replay } from '../state/replay';
import type { CameraPose, GlobeViewName } from '../state/view';
import { ELLIPSOID_SIGMAS } from './errorEllipsoid';
import { vehicleOnGlobe } from './globeTracks';
import { cartesian } from './primitives';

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
  /** This is the angle across the narrower side of the panel. */
  fieldOfViewRad: number;
  /** The ellipsoids are enlarged by this factor. If it is null, no solution is drawn. */
  magnification: number | null;
  followsVehicle: boolean;
  aim: (camera: Camera, epoch: number) => void;
}

export const CAMERA_VIEWS: Record<GlobeViewName, (replay: Replay) => CameraView> = {
  sky: skyView,
  flight: flightView,
  chase: chaseView,
};

/** Shows the whole constellation. A narrow field of view keeps near and far orbits alike in size. */
function skyView({ run }: Replay): CameraView {
  const fieldOfViewRad = toRadians(24);
  const roomForLabels = 1.08;
  // Seen from straight above, a line of sight to the zenith would be a dot.
  const sidestepRad = toRadians(28);
  const { sky, earth } = run;
  const orbitRadiiM = sky?.satellites.map((_, i) => norm(satelliteMotion(sky, i, 0).positionEcefM));
  const radiusM = Math.max(earth.semiMajorAxisM, ...(orbitRadiiM ?? []));
  const heightM = (roomForLabels * radiusM) / Math.sin(fieldOfViewRad / 2);
  return {
    fieldOfViewRad,
    magnification: null,
    followsVehicle: false,
    aim(camera, epoch) {
      const { latRad, lonRad } = vehicleOnGlobe(run, epoch);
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

/** Shows the whole path from the south, with the ellipsoids enlarged until they can be seen. */
function flightView(replay: Replay): CameraView {
  const fieldOfViewRad = toRadians(40);
  const { lastEpoch } = replay.playhead;
  const samples = 64;
  const points = Array.from({ length: samples + 1 }, (_, i) =>
    cartesian(vehicleOnGlobe(replay.run, Math.round((lastEpoch * i) / samples)).positionEcefM),
  );
  const sphere = BoundingSphere.fromPoints(points);
  const largestM = reachM(replay, 0, lastEpoch);
  const radiusM = Math.max(sphere.radius, largestM);
  return {
    fieldOfViewRad,
    magnification: Math.max(1, roundStep((0.7 * radiusM) / largestM)),
    followsVehicle: false,
    aim(camera) {
      camera.lookAt(
        sphere.center,
        new HeadingPitchRange(0, toRadians(-55), (1.1 * radiusM) / Math.sin(fieldOfViewRad / 2)),
      );
    },
  };
}

/** Follows the vehicle from behind and a little above, from far enough off to hold the ellipsoids. */
function chaseView(replay: Replay): CameraView {
  const fieldOfViewRad = toRadians(50);
  const steadyingEpochs = 24;
  return {
    fieldOfViewRad,
    magnification: 1,
    followsVehicle: true,
    aim(camera, epoch) {
      const rangeM =
        reachM(replay, epoch - steadyingEpochs, epoch + steadyingEpochs) /
        Math.sin(fieldOfViewRad / 2);
      const target = cartesian(vehicleOnGlobe(replay.run, epoch).positionEcefM);
      camera.lookAt(
        target,
        new HeadingPitchRange(replay.headingRadAt(epoch), toRadians(-18), rangeM),
      );
    },
  };
}

const MIN_REACH_M = 20;

/** A bound on how far from the path any ellipsoid reaches over a span of epochs. */
function reachM({ solutions, playhead }: Replay, first: number, last: number): number {
  let farthestM = MIN_REACH_M;
  for (const shown of solutions) {
    for (let epoch = Math.max(0, first); epoch <= Math.min(last, playhead.lastEpoch); epoch++) {
      const row = fixRowAt(shown, epoch);
      if (row === undefined) continue;
      const sigmaM = sigmaAt(shown.solution.positionCovarianceM2, row) || 0;
      const eachM = lengthAt(shown.offsetsM, row) + ELLIPSOID_SIGMAS * sigmaM;
      if (eachM > farthestM) farthestM = eachM;
    }
  }
  return farthestM;
}

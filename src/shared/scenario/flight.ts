/** The route and the aircraft that flies it (Kruczynski 3.3). */
import * as z from 'zod';
import { group, list, quantity, rangeRule, requiredQuantity } from '../fields';
import { LIMITS } from '../limits';

const SLOWEST_LEG_MPS = 1;

const waypointSchema = group({
  latDeg: requiredQuantity('°', [-90, 90], 'Latitude'),
  lonDeg: requiredQuantity('°', [-180, 180], 'Longitude'),
  speedMps: requiredQuantity('m/s', [0, 1000], 'Level speed commanded on the way here'),
  heightM: requiredQuantity('m', [-500, 30_000], 'Height above the ellipsoid'),
});

const routeSchema = group({
  kind: z.literal('waypoints').default('waypoints'),
  waypoints: list(waypointSchema, [2, LIMITS.waypoints], 'waypoints').superRefine(
    (waypoints, context) => {
      const index = waypoints.findIndex((each, i) => i > 0 && each.speedMps < SLOWEST_LEG_MPS);
      if (index < 0) return;
      const message = `must be at least ${SLOWEST_LEG_MPS} m/s, or the aircraft never arrives`;
      context.addIssue({ code: 'custom', path: [index, 'speedMps'], message });
    },
  ),
});

function fixColumn(unit: string, range: [number, number]): z.ZodArray<z.ZodNumber> {
  return list(
    z
      .number({ error: rangeRule(unit, range) })
      .min(range[0])
      .max(range[1]),
    [2, LIMITS.pathFixes],
    'numbers',
  );
}

/** The cleaned fixes of a real flight. The true path is a smooth curve along them. */
const recordedPathSchema = group({
  kind: z.literal('track'),
  timeS: fixColumn('s', [0, LIMITS.trackDurationS]),
  latDeg: fixColumn('°', [-90, 90]),
  lonDeg: fixColumn('°', [-180, 180]),
  heightM: fixColumn('m', [-1000, LIMITS.trackHeightM]),
})
  .refine(({ timeS }) => timeS.every((each, i) => (i === 0 ? each === 0 : each > timeS[i - 1])), {
    path: ['timeS'],
    error: 'must rise from 0',
  })
  .refine(
    ({ timeS, latDeg, lonDeg, heightM }) =>
      [latDeg, lonDeg, heightM].every(({ length }) => length === timeS.length),
    { error: 'must have as many latitudes, longitudes and heights as times' },
  );

export const pathSchema = z.discriminatedUnion('kind', [routeSchema, recordedPathSchema], {
  error: 'must be a path of the kind "waypoints" or "track"',
});

export const aircraftSchema = group({
  speedGainPerS: quantity(0.2, '1/s', [0.01, 2], 'Acceleration per unit of speed error'),
  maxAccelerationMps2: quantity(1.5, 'm/s²', [0.01, 100], 'Limit of acceleration along the track'),
  turnGainPerS: quantity(0.2, '1/s', [0.01, 2], 'Turn rate per unit of heading error'),
  maxLateralAccelerationMps2: quantity(5.67, 'm/s²', [0.01, 100], 'Limit of acceleration in turns'),
  climbGainPerS: quantity(0.075, '1/s', [0.001, 2], 'Commanded climb per unit of height error'),
  maxClimbRateMps: quantity(12, 'm/s', [0.01, 300], 'Limit of climb and descent'),
  climbTimeConstantS: quantity(3, 's', [0.5, 100], 'Lag of the climb rate behind its command'),
});

export const gustsSchema = group({
  jerkSigmaMps3: quantity(0.01, 'm/s³', [0, 10], 'σ of the forcing on each axis'),
  betaPerS: quantity(1, '1/s', [0, 100], 'Inverse correlation time at the start'),
  betaWalkPerS: quantity(0.001, '1/s', [0, 10], 'σ of its random walk, per slot'),
  minBetaPerS: quantity(0.25, '1/s', [0, 100], 'Its lower limit'),
  maxBetaPerS: quantity(10, '1/s', [0, 100], 'Its upper limit'),
}).refine((gusts) => gusts.minBetaPerS <= gusts.maxBetaPerS, {
  path: ['minBetaPerS'],
  error: 'must not exceed maxBetaPerS',
});

export type Waypoint = z.output<typeof waypointSchema>;
export type RecordedPath = z.output<typeof recordedPathSchema>;
export type AircraftSettings = z.output<typeof aircraftSchema>;
export type GustSettings = z.output<typeof gustsSchema>;

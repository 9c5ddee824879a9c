/** What a sky offers a place or a route, at a moment and over the day after it. */
import * as z from 'zod';
import { group, quantity, requiredQuantity } from '../fields';
import { figures } from '../format';
import type { Columns } from '../columns';
import { receiverSchema } from '../scenario/receiver';
import { satellitesOutSchema, scenarioSchema, skyOrNameSchema } from '../scenario/scenario';
import { isoTime, utcSchema } from '../time/utc';

export const placeSchema = group({
  latDeg: requiredQuantity('°', [-90, 90], 'Latitude'),
  lonDeg: requiredQuantity('°', [-180, 180], 'Longitude'),
  heightM: quantity(0, 'm', [-1000, 100_000], 'Height above the ellipsoid'),
});

export const maskSchema = receiverSchema.shape.maskDeg;

export const planRequestSchema = group({
  sky: skyOrNameSchema,
  startUtc: utcSchema,
  place: placeSchema.optional(),
  /** Only its path counts. */
  route: scenarioSchema.optional(),
  maskDeg: maskSchema,
  satellitesOut: satellitesOutSchema.default([]),
  /** Whether DOP counts an altimeter, as that of a run does. */
  hasAltimeter: z.boolean({ error: 'must be true or false' }).default(false),
}).refine(({ place, route }) => (place === undefined) !== (route === undefined), {
  error: 'must have either a place or a route',
});

export type Place = z.output<typeof placeSchema>;
export type PlanRequest = z.input<typeof planRequestSchema>;
export type PlanInput = z.output<typeof planRequestSchema>;

export const PLAN_DOPS = ['gdop', 'pdop', 'hdop', 'vdop', 'tdop'] as const;
export type PlanDops = Record<(typeof PLAN_DOPS)[number], number>;

export interface PlannedSatellite {
  id: string;
  azimuthDeg: number;
  elevationDeg: number;
  inView: boolean;
  ecefM: [number, number, number];
}

/** Along a route, each DOP is the worst and `inView` the fewest. A DOP is NaN if a fix is ever lacking. */
export interface Departure extends PlanDops {
  time: string;
  inView: number;
  /** Of the time with no fix. */
  noFixShare: number;
}

/** The best or the worst. It has no time if no time of the day has a fix. */
export type RankedDeparture = Omit<Departure, 'time'> & { time: string | null };

export const DEPARTURE_COLUMNS = ['timeS', 'inView', 'noFixShare', ...PLAN_DOPS] as const;

/** Its own DOPs and satellites are those at the start. */
export interface SkyPlan extends PlanDops {
  sky: string;
  time: string;
  place: Place;
  maskDeg: number;
  /** 0 for a place. */
  routeDurationS: number;
  satellites: PlannedSatellite[];
  best: RankedDeparture;
  worst: RankedDeparture;
  warnings: string[];
  /** One row for each time to leave. */
  day: Columns<(typeof DEPARTURE_COLUMNS)[number]>;
  /** Each satellite's direction from the starting place, at those times. */
  passes: ({ id: string } & Columns<'azimuthDeg' | 'elevationDeg'>)[];
}

export function departureAt({ time, day }: Pick<SkyPlan, 'time' | 'day'>, row: number): Departure {
  const { timeS, ...columns } = day;
  const values = Object.entries(columns).map(([name, column]) => [name, column[row]]);
  return {
    time: isoTime(Date.parse(time) + 1000 * timeS[row]),
    ...(Object.fromEntries(values) as Omit<Departure, 'time'>),
  };
}

/** For a day that has no best time. */
export function describeNoFix({ day, maskDeg, routeDurationS }: SkyPlan): string {
  if (routeDurationS > 0) return `no fix anywhere on the way, with a mask of ${maskDeg}°`;
  return `no fix all day, with at most ${Math.max(...day.inView)} in view above ${maskDeg}°`;
}

export function describeDeparture(
  { gdop, inView, noFixShare }: RankedDeparture,
  isRoute: boolean,
): string {
  if (!isRoute) return `${noFixShare > 0 ? 'no fix' : `GDOP ${figures(gdop)}`}, ${inView} in view`;
  const geometry =
    noFixShare > 0
      ? `no fix for ${Math.ceil(100 * noFixShare)} % of the way`
      : `GDOP up to ${figures(gdop)}`;
  return `${geometry}, ${inView} or more in view`;
}

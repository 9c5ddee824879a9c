/**
 * The request and the result of planning: the satellites and DOP at a place or along a route, over
 * one day.
 */
import * as z from 'zod';
import type { Columns } from '../columns';
import { group, quantity, requiredQuantity } from '../fields';
import { figures } from '../format';
import { receiverSchema } from '../scenario/errorSources';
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
  /** Only the path that this scenario flies is used. */
  route: scenarioSchema.optional(),
  maskDeg: maskSchema,
  satellitesOut: satellitesOutSchema.default([]),
  /** Whether DOP counts an altimeter, as the DOP of a simulated run does. */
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

/**
 * The geometry for one time of departure. Along a route, each DOP is the worst on the way and `inView`
 * is the smallest count. A DOP is NaN if there is ever no fix.
 */
export interface Departure extends PlanDops {
  time: string;
  inView: number;
  /** The share of the time, from 0 to 1, in which there is no fix. */
  noFixShare: number;
}

/** The best or the worst departure of the day. Its time is null if no time of the day has a fix. */
export type RankedDeparture = Omit<Departure, 'time'> & { time: string | null };

export const DEPARTURE_COLUMNS = ['timeS', 'inView', 'noFixShare', ...PLAN_DOPS] as const;

/** The plan's own DOPs and its `satellites` are those at its start time. */
export interface SkyPlan extends PlanDops {
  sky: string;
  time: string;
  place: Place;
  maskDeg: number;
  /** It is 0 if the plan is for a place. */
  routeDurationS: number;
  satellites: PlannedSatellite[];
  best: RankedDeparture;
  worst: RankedDeparture;
  warnings: string[];
  /** There is one row for each time of departure. */
  day: Columns<(typeof DEPARTURE_COLUMNS)[number]>;
  /** Each satellite's direction from the starting point, at the times of `day`. */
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

/** Describes a day on which no departure has a fix. */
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

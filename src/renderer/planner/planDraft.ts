/** The planner's fields as they are being typed, and the request that they make. */
import { rounded } from '@shared/numbers';
import { TYPICAL_SKY, CONSTELLATIONS } from '@shared/scenario/constellations';
import type { Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import { skyDateUtc } from '@shared/scenario/skyFacts';
import { maskSchema, placeSchema, type Place, type PlanRequest } from '@shared/sky/planning';
import { isoTime } from '@shared/time/utc';
import { outageProblem, satelliteList, utcOf, loadBuiltIns } from '../fields/conditions';
import { useWorkspace } from '../state/workspace';
import type { TypedNumber } from '../ui/NumberInput';

export interface PlanDraft {
  sky: SkySettings;
  /** Without a route, the plan is for the site in `place`. */
  route: Scenario | undefined;
  place: Record<keyof Place, TypedNumber>;
  date: string;
  maskDeg: TypedNumber;
  without: string;
  hasAltimeter: boolean;
}

export const PLACE_LABELS: Record<keyof Place, string> = {
  latDeg: 'Latitude, °',
  lonDeg: 'Longitude, °',
  heightM: 'Ellipsoidal height, m',
};

/** The date that the plan is for until the user types another. */
export function ownDate({ sky, route }: PlanDraft, nowMs: number): string {
  const skyUtc = sky.kind === 'circular' ? isoTime(nowMs) : skyDateUtc(sky, nowMs);
  return (route?.startUtc ?? skyUtc).slice(0, 10);
}

function startOf({ path }: Scenario): Place {
  const { latDeg, lonDeg, heightM } =
    path.kind === 'track'
      ? { latDeg: path.latDeg[0], lonDeg: path.lonDeg[0], heightM: path.heightM[0] }
      : path.waypoints[0];
  return {
    latDeg: rounded(latDeg, 4),
    lonDeg: rounded(lonDeg, 4),
    heightM: Math.round(heightM),
  };
}

/**
 * A flight with a date brings its own sky. One with no date is planned under the sky that is
 * chosen.
 */
export function withRoute(route: Scenario): Partial<PlanDraft> {
  if (route.startUtc === undefined) return { route };
  return {
    route,
    sky: route.sky,
    without: route.satellitesOut.join(', '),
    maskDeg: route.receiver.maskDeg,
  };
}

export function firstDraft(
  sky: SkySettings | undefined,
  route: Scenario | undefined,
  near: Scenario,
): PlanDraft {
  return {
    sky: sky ?? route?.sky ?? CONSTELLATIONS.get(TYPICAL_SKY) ?? near.sky,
    route,
    place: startOf(route ?? near),
    date: '',
    maskDeg: route?.receiver.maskDeg ?? maskSchema.parse(undefined),
    without: route?.satellitesOut.join(', ') ?? '',
    hasAltimeter: false,
  };
}

/** Gives the request, or a sentence on what is wrong with the draft. */
export function checkDraft(draft: PlanDraft, nowMs: number): PlanRequest | string {
  const { sky, route, without, hasAltimeter } = draft;
  const place = placeSchema.safeParse(draft.place);
  const mask = maskSchema.safeParse(draft.maskDeg);
  const day = utcOf(draft.date.trim() || ownDate(draft, nowMs))?.slice(0, 10);
  const wrongPlace = route ? undefined : place.error?.issues[0];
  if (wrongPlace) {
    return `${PLACE_LABELS[wrongPlace.path[0] as keyof Place].split(',')[0]} ${wrongPlace.message}.`;
  }
  if (mask.error) return `The mask ${mask.error.issues[0].message}.`;
  if (!day) return 'The date must be one such as 2024-01-31.';
  const request = {
    sky,
    startUtc: `${day}T00:00:00Z`,
    maskDeg: mask.data,
    satellitesOut: satelliteList(without),
    hasAltimeter,
  };
  const subject = route ? { route } : { place: place.data };
  return outageProblem(sky, without) ?? { ...request, ...subject };
}

export interface Route {
  label: string;
  scenario: Scenario;
}

/** The planner offers the given route, that of the open run, and the built-in ones. */
export async function loadRoutes(given: Scenario | undefined): Promise<Route[]> {
  const routes: Route[] = given ? [{ label: given.name, scenario: given }] : [];
  const { replay } = useWorkspace.getState();
  const flown = replay?.run.provenance.scenario;
  if (replay && flown) {
    routes.push({ label: `That of run ${replay.id}: ${flown.name}`, scenario: flown });
  }
  const builtIn = (await loadBuiltIns()).map(({ whole }) => whole);
  // Most built-in scenarios fly one route.
  const byPath = Map.groupBy(builtIn, ({ path }) => JSON.stringify(path));
  for (const [scenario] of byPath.values()) routes.push({ label: scenario.name, scenario });
  return routes;
}

import { emptyColumns } from '@shared/columns';
import { WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack } from '@shared/geodesy/track';
import { vector } from '@shared/geodesy/vector';
import { skyNotice, checkSatellitesOut, skyTitle } from '@shared/scenario/skyFacts';
import { dilutionOfPrecision } from '@shared/sky/dilution';
import {
  DEPARTURE_COLUMNS,
  PLAN_DOPS,
  type Departure,
  type PlanDops,
  type PlannedSatellite,
  type PlanInput,
  type RankedDeparture,
  type SkyPlan,
} from '@shared/sky/planning';
import {
  lookAngles,
  satellitePosition,
  satellitesInView,
  type LookAngles,
  type Sky,
} from '@shared/sky/sky';
import { DAY_S, isoTime, startMsOf } from '@shared/time/utc';
import { toDegrees, toRadians } from '@shared/units';
import { satellitesOf, skyOf } from '../gnss/skyTable';
import { flightOf } from '../sim/flight';

const PLACE_STEP_S = 60;
const DEPARTURE_STEP_S = 300;
/** A route is looked at once a minute, or at this many points if it is longer. */
const MAX_ROUTE_POINTS = 400;

interface RoutePoint {
  afterS: number;
  observer: LevelFrame;
}

export function planSky(input: PlanInput): SkyPlan {
  checkSatellitesOut(input);
  const points = routePointsOf(input);
  const [{ observer }] = points;
  const routeDurationS = points[points.length - 1].afterS;
  const skyOver = (spanS: number): Sky =>
    skyOf(satellitesOf({ ...input, earth: WGS_84, almanacErrors: [] }, spanS), input.maskDeg);
  const skyNow = skyOver(0);
  const sky = skyOver(DAY_S + routeDurationS);

  const stepS = input.route ? DEPARTURE_STEP_S : PLACE_STEP_S;
  const timeS = Float64Array.from({ length: DAY_S / stepS }, (_, i) => i * stepS);
  const departures = Array.from(timeS, (leaveS) => depart(input, sky, points, leaveS));
  const day = emptyColumns(DEPARTURE_COLUMNS, timeS.length);
  departures.forEach((departure, i) => {
    for (const name of DEPARTURE_COLUMNS) {
      day[name][i] = name === 'timeS' ? timeS[i] : departure[name];
    }
  });
  // Two times that both lack a fix have no GDOP to compare, and tie.
  const ranked = departures.toSorted((a, b) => a.noFixShare - b.noFixShare || a.gdop - b.gdop || 0);
  const hasFix = ranked[0].noFixShare < 1;
  const rankedAt = (rank: number): RankedDeparture =>
    hasFix ? ranked[rank] : { ...ranked[rank], time: null };

  const notice = skyNotice(input);
  return {
    sky: skyTitle(input.sky),
    time: departures[0].time,
    place: {
      latDeg: toDegrees(observer.latRad),
      lonDeg: toDegrees(observer.lonRad),
      heightM: observer.heightM,
      ...input.place,
    },
    maskDeg: input.maskDeg,
    routeDurationS,
    satellites: skyNow.satellites.map((_, satellite) =>
      plannedSatelliteOf(skyNow, satellite, observer),
    ),
    ...dopsOf(satellitesInView(skyNow, observer, 0), input.hasAltimeter),
    best: rankedAt(0),
    worst: rankedAt(ranked.length - 1),
    warnings: notice ? [notice] : [],
    day,
    passes: sky.satellites.map(({ id }, satellite) => {
      const seen = Array.from(timeS, (atS) => plannedSatelliteOf(sky, satellite, observer, atS));
      return {
        id,
        azimuthDeg: Float64Array.from(seen, (each) => each.azimuthDeg),
        elevationDeg: Float64Array.from(seen, (each) => each.elevationDeg),
      };
    }),
  };
}

function routePointsOf({ place, route }: PlanInput): RoutePoint[] {
  if (place) {
    const observer = new LevelFrame(WGS_84);
    observer.place(toRadians(place.latDeg), toRadians(place.lonDeg), place.heightM);
    return [{ afterS: 0, observer }];
  }
  if (!route) throw new Error('A plan needs a place or a route');
  const { timeS, track } = flightOf(route);
  const last = timeS.length - 1;
  const legs = Math.min(MAX_ROUTE_POINTS, Math.ceil(timeS[last] / PLACE_STEP_S));
  return Array.from({ length: legs + 1 }, (_, point) => {
    const epoch = Math.round((last * point) / legs);
    return { afterS: timeS[epoch], observer: placeOnTrack(new LevelFrame(WGS_84), track, epoch) };
  });
}

function depart(input: PlanInput, sky: Sky, points: RoutePoint[], leaveS: number): Departure {
  const views = points.map(({ afterS, observer }) =>
    satellitesInView(sky, observer, leaveS + afterS),
  );
  const dops = views.map((inView) => dopsOf(inView, input.hasAltimeter));
  const worst = PLAN_DOPS.map((name) => [name, Math.max(...dops.map((each) => each[name]))]);
  return {
    time: isoTime(startMsOf(input) + 1000 * leaveS),
    inView: Math.min(...views.map(({ length }) => length)),
    noFixShare: dops.filter(({ gdop }) => Number.isNaN(gdop)).length / points.length,
    ...(Object.fromEntries(worst) as PlanDops),
  };
}

function dopsOf(inView: LookAngles[], hasAltimeter: boolean): PlanDops {
  const { gdop, northDop, eastDop, downDop, clockDop } = dilutionOfPrecision(inView, hasAltimeter);
  const hdop = Math.hypot(northDop, eastDop);
  return { gdop, pdop: Math.hypot(hdop, downDop), hdop, vdop: downDop, tdop: clockDop };
}

function plannedSatelliteOf(
  sky: Sky,
  satellite: number,
  observer: LevelFrame,
  timeS = 0,
): PlannedSatellite {
  const positionM = satellitePosition(vector(), sky, satellite, timeS);
  const { azimuthRad, elevationRad } = lookAngles(observer, positionM);
  return {
    id: sky.satellites[satellite].id,
    azimuthDeg: toDegrees(azimuthRad),
    elevationDeg: toDegrees(elevationRad),
    inView: elevationRad >= sky.maskRad,
    ecefM: [positionM.x, positionM.y, positionM.z],
  };
}

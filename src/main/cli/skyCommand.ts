import { InputError, quote } from '@shared/errors';
import { parseInput } from '@shared/fields';
import { counted, duration, figures, fixed } from '@shared/format';
import { SKY_NAMES } from '@shared/scenario/constellations';
import { skyDateUtc } from '@shared/scenario/skyFacts';
import {
  describeDeparture,
  describeNoFix,
  maskSchema,
  PLAN_DOPS,
  placeSchema,
  planRequestSchema,
  type Place,
  type PlanDops,
  type SkyPlan,
} from '@shared/sky/planning';
import { HOUR_MS, isoTime, utcText } from '@shared/time/utc';
import { readDegrees, readNumber } from '../formats/text/numbers';
import type { CommandContext } from './context';
import { loadScenario, loadSky, refuseTrackOptions } from './files';
import { numberOption, satellitesOption, timeOption } from './options';
import { formatTable, warn } from './terminal';
import { trackOptionsOf, withTrackFlags, type TrackFlags } from './trackFlags';

interface SkyFlags extends TrackFlags {
  at?: Place;
  route?: string;
  time?: string;
  mask?: number;
  without?: string[];
  altimeter?: boolean;
}

export function addSkyCommand(context: CommandContext): void {
  const command = context.program
    .command('sky')
    .description(
      'give the satellites and DOP at a position or along a route, and over the next day',
    )
    .argument('<SKY>', `${SKY_NAMES}, or a file`)
    .option(
      '--at <LAT,LON,HEIGHT>',
      'the position, in degrees and metres above the ellipsoid',
      placeOption,
    )
    .option('--route <SCENARIO>', 'instead, a built-in scenario, a scenario file or a track file')
    .option(
      '--time <ISO>',
      'the moment (default: the route’s, else the sky’s, else now)',
      timeOption('--time'),
    )
    .option(
      '--mask <DEGREES>',
      'the lowest elevation in view (default: 10)',
      numberOption('--mask', maskSchema),
    )
    .option('--without <G05,G12>', 'leave these satellites out', satellitesOption)
    .option('--altimeter', 'count an altimeter in the DOP, as a run does');
  withTrackFlags(command).action(async (name: string, flags: SkyFlags) => {
    if ((flags.at === undefined) === (flags.route === undefined)) {
      throw new InputError('give either --at LAT,LON,HEIGHT or --route SCENARIO');
    }
    const options = trackOptionsOf(flags);
    const sky = await loadSky(name, options);
    if (flags.at) refuseTrackOptions(options, 'a position', sky);
    const route =
      flags.route === undefined ? undefined : await loadScenario(flags.route, options, sky);
    const ownTime = sky.kind === 'circular' ? isoTime(Date.now()) : skyDateUtc(sky, Date.now());
    const request = {
      sky,
      startUtc: flags.time ?? route?.startUtc ?? ownTime,
      place: flags.at,
      route,
      maskDeg: flags.mask,
      satellitesOut: flags.without,
      hasAltimeter: flags.altimeter,
    };
    const input = parseInput(planRequestSchema, request, 'sky');
    const plan = await context.withService((service) => service.planSky(input));
    plan.warnings.forEach(warn);
    context.print({ ...plan, passes: undefined }, () => formatPlan(plan));
  });
}

function placeOption(text: string): Place {
  const [lat, lon = '', height = '0', ...rest] = text.split(',');
  const typed = {
    latDeg: readDegrees(lat, 'NS'),
    lonDeg: readDegrees(lon, 'EW'),
    heightM: readNumber(height),
  };
  const { data: place } = placeSchema.safeParse(typed);
  if (place && rest.length === 0) return place;
  throw new InputError(
    `--at must be a latitude to ±90, a longitude to ±180 and a height of −1000 to 100000 m, such as 40.64,-73.78,4; got ${quote(text)}`,
  );
}

function formatPlan(plan: SkyPlan): string {
  const { place, satellites, routeDurationS, day } = plan;
  const inView = satellites
    .filter((each) => each.inView)
    .sort((a, b) => b.elevationDeg - a.elevationDeg);
  const rows = inView.map((each) => [
    each.id,
    `${fixed(each.azimuthDeg, 1)}°`,
    `${fixed(each.elevationDeg, 1)}°`,
  ]);
  const perHour = 3600 / day.timeS[1];
  const hours = Array.from({ length: 24 }, (_, hour) => {
    const during = (column: Float64Array): Float64Array =>
      column.subarray(hour * perHour, (hour + 1) * perHour);
    const from = utcText(Date.parse(plan.time) + HOUR_MS * hour).slice(11, 16);
    const worst = [day.gdop, day.hdop, day.vdop].map((column) =>
      figures(Math.max(...during(column))),
    );
    return [from, String(Math.min(...during(day.inView))), ...worst];
  });
  const isRoute = routeDurationS > 0;
  return [
    `${plan.sky} at ${fixed(place.latDeg, 4)}°, ${fixed(place.lonDeg, 4)}°, ${fixed(place.heightM, 0)} m, ${utcText(Date.parse(plan.time))}`,
    `${inView.length} of ${counted(satellites.length, 'satellite')} above ${plan.maskDeg}°: ${dopText(plan)}`,
    formatTable([['', 'azimuth', 'elevation'], ...rows], (column) => column > 0),
    '',
    isRoute
      ? `The worst along the route (${duration(routeDurationS)}), for each hour of leaving:`
      : 'The worst of each hour:',
    formatTable([['UTC', 'in view', 'GDOP', 'HDOP', 'VDOP'], ...hours], (column) => column > 0),
    '',
    ...bestAndWorstLines(plan),
  ].join('\n');
}

function dopText(dops: PlanDops): string {
  return Number.isNaN(dops.gdop)
    ? 'no fix'
    : PLAN_DOPS.map((name) => `${name.toUpperCase()} ${figures(dops[name])}`).join(', ');
}

function bestAndWorstLines(plan: SkyPlan): string[] {
  const { best, worst } = plan;
  const isRoute = plan.routeDurationS > 0;
  const toLeave = isRoute ? ' to leave' : '';
  if (best.time === null || worst.time === null) {
    return [`No time${toLeave} is best: there is ${describeNoFix(plan)}.`];
  }
  return [
    `Best time${toLeave}:  ${utcText(Date.parse(best.time))}, ${describeDeparture(best, isRoute)}`,
    `Worst time${toLeave}: ${utcText(Date.parse(worst.time))}, ${describeDeparture(worst, isRoute)}`,
  ];
}

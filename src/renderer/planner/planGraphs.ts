import { figures } from '@shared/format';
import { POOR_GDOP } from '@shared/run/summary';
import type { SkyPlan } from '@shared/sky/planning';
import { utcText } from '@shared/time/utc';
import { extentOf, spansDecades, widened, type Graph, type Range } from '../graph/graph';

/** Above this a DOP is only "very poor", and would flatten the rest of the day. */
const HIGHEST_DOP = 100;

/** Hours and minutes, in UTC. */
export function clockAt({ time, day }: SkyPlan, row: number): string {
  return utcText(Date.parse(time) + 1000 * day.timeS[row]).slice(11, 16);
}

/** For a plan that starts at midnight. */
export function planGraphs(plan: SkyPlan): Graph[] {
  const { day } = plan;
  const isRoute = plan.routeDurationS > 0;
  const x = {
    label: isRoute ? 'Hour of leaving, UTC' : 'Hour, UTC',
    values: day.timeS.map((timeS) => timeS / 3600),
  };
  const [leastDop, mostDop] = extentOf([day.gdop, day.hdop, day.vdop]);
  const range: Range = [leastDop, Math.min(mostDop, HIGHEST_DOP)];
  const isLogarithmic = spansDecades(range);
  const poor = {
    label: 'poor',
    color: 'poor',
    style: 'dotted',
    values: day.timeS.map(() => POOR_GDOP),
  } as const;
  const [, mostInView] = extentOf([day.inView]);
  return [
    {
      title:
        (isRoute ? 'Worst DOP on the way' : 'DOP') +
        (day.noFixShare.some(Boolean) ? ', with a gap where there is no fix' : ''),
      x,
      isLogarithmic,
      range: isLogarithmic ? widened(range, 0.06, true) : [0, 1.08 * Math.max(range[1], 1)],
      curves: [
        { label: 'GDOP', color: 'text', style: 'line', values: day.gdop },
        { label: 'HDOP', color: 'category-2', style: 'line', values: day.hdop },
        { label: 'VDOP', color: 'category-1', style: 'line', values: day.vdop },
        ...(mostDop > POOR_GDOP ? [poor] : []),
      ],
      describe: ({ label, values }, row) =>
        `${clockAt(plan, row)}: ${label} ${figures(values[row])}`,
    },
    {
      title: isRoute ? 'Fewest satellites in view on the way' : 'Satellites in view',
      x,
      range: [0, Math.max(mostInView + 1, 6)],
      curves: [
        { label: `above ${plan.maskDeg}°`, color: 'solution-1', style: 'line', values: day.inView },
      ],
      describe: (_curve, row) => `${clockAt(plan, row)}: ${day.inView[row]} in view`,
    },
  ];
}

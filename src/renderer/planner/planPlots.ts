import { figures } from '@shared/format';
import { POOR_GDOP } from '@shared/run/summary';
import { extentOf, spansDecades } from '@shared/series/axes';
import type { Plot, Series } from '@shared/series/plot';
import type { SkyPlan } from '@shared/sky/planning';
import { utcText } from '@shared/time/utc';
import type { SeriesColor } from '@shared/view/colors';

/** Above this a DOP is only "very poor", and would flatten the rest of the day. */
const MAX_PLOTTED_DOP = 100;

/** The hour and minute of a row of the plan, in UTC. */
export function clockAt({ time, day }: SkyPlan, row: number): string {
  return utcText(Date.parse(time) + 1000 * day.timeS[row]).slice(11, 16);
}

/** The plan must start at midnight, so that its times are hours of the day. */
export function planPlots(plan: SkyPlan): Plot[] {
  const { day } = plan;
  const isRoute = plan.routeDurationS > 0;
  const x = { label: isRoute ? 'Hour of leaving, UTC' : 'Hour, UTC' };
  const hours = day.timeS.map((timeS) => timeS / 3600);
  const line = (label: string, color: SeriesColor, values: Float64Array): Series => ({
    label,
    color,
    style: 'line',
    x: hours,
    values,
  });
  const [minDop, maxDop] = extentOf([day.gdop, day.hdop, day.vdop]);
  const isLogarithmic = spansDecades([minDop, Math.min(maxDop, MAX_PLOTTED_DOP)]);
  const [, maxInView] = extentOf([day.inView]);
  return [
    {
      title:
        (isRoute ? 'Worst DOP on the way' : 'DOP') +
        (day.noFixShare.some(Boolean) ? ', with a gap where there is no fix' : ''),
      unit: '',
      x,
      y: { isLogarithmic, isFromZero: !isLogarithmic, bounds: [0, MAX_PLOTTED_DOP] },
      series: [
        line('GDOP', 'text', day.gdop),
        line('HDOP', 'category-2', day.hdop),
        line('VDOP', 'category-1', day.vdop),
      ],
      limits: maxDop > POOR_GDOP ? { label: 'poor', values: [POOR_GDOP] } : undefined,
      describe: ({ label, values }, row) =>
        `${clockAt(plan, row)}: ${label} ${figures(values[row])}`,
    },
    {
      title: isRoute ? 'Fewest satellites in view on the way' : 'Satellites in view',
      unit: '',
      x,
      y: { range: [0, Math.max(maxInView + 1, 6)] },
      series: [line(`above ${plan.maskDeg}°`, 'solution-1', day.inView)],
      describe: (_series, row) => `${clockAt(plan, row)}: ${day.inView[row]} in view`,
    },
  ];
}

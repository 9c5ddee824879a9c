import { RAMP_COLORS, type SeriesColor } from '../view/colors';
import type { Plot, PlotSubject, Series } from './plot';

const PREFIX = 'mode';

export function isModeColumn(name: string): boolean {
  return name.startsWith(PREFIX);
}

/** "modeSharpTurn" reads "sharp turn". */
function labelOf(name: string): string {
  return name.slice(PREFIX.length).replace(/[A-Z]/g, ' $&').trim().toLowerCase();
}

/** The first mode is the usual one, and stays quiet. The rest climb the scale. */
function colorOf(index: number, count: number): SeriesColor {
  if (index === 0) return 'line';
  const share = (index - 1) / Math.max(1, count - 2);
  return RAMP_COLORS[Math.floor(share * (RAMP_COLORS.length - 1))];
}

/** A plot for each solution that weighs several models of the motion. */
export function modePlots({ solutions }: PlotSubject): Plot[] {
  return solutions.flatMap(({ label, solution: { adaptation } }) => {
    const names = Object.keys(adaptation).filter(isModeColumn);
    const series = names.map((name, index): Series => ({
      label: labelOf(name),
      color: colorOf(index, names.length),
      style: 'share',
      values: adaptation[name],
    }));
    return series.length > 0 ? [{ title: `Modes of ${label}`, unit: '', series }] : [];
  });
}

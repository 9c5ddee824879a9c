/** Colours by role. The window's theme and the report each give them values. */
export const SOLUTION_COLORS = [
  'solution-1',
  'solution-2',
  'solution-3',
  'solution-4',
  'solution-5',
  'solution-6',
  'solution-7',
  'solution-8',
] as const;

/** For what is not a solution: satellites, axes, parts of DOP. */
export const CATEGORY_COLORS = [
  'category-1',
  'category-2',
  'category-3',
  'category-4',
  'category-5',
  'category-6',
] as const;

/** From low to high. */
export const RAMP_COLORS = ['ramp-1', 'ramp-2', 'ramp-3', 'ramp-4', 'ramp-5', 'ramp-6'] as const;

export type SolutionColor = (typeof SOLUTION_COLORS)[number];
export type SeriesColor =
  | SolutionColor
  | (typeof CATEGORY_COLORS)[number]
  | (typeof RAMP_COLORS)[number]
  | 'text'
  | 'poor'
  | 'line';

export function solutionColor(index: number): SolutionColor {
  return SOLUTION_COLORS[index % SOLUTION_COLORS.length];
}

export function categoryColor(index: number): SeriesColor {
  return CATEGORY_COLORS[index % CATEGORY_COLORS.length];
}

/** Colours by role. The window's theme and the report each give them values. */
import { SOLUTION_PALETTE } from './solutionPalette';

export type SolutionColor = `solution-${number}`;

export const SOLUTION_COLORS = SOLUTION_PALETTE.light.map(
  (_, index): SolutionColor => `solution-${index + 1}`,
);

/** The eye tells only so many colours apart, so each further group of this many has its own dashes. */
const SOLUTIONS_PER_PATTERN = 8;

/** Lengths of dash and gap in turn. Each repeats within 16 px, the length of a pattern on the globe. */
const DASH_PATTERNS_PX = [
  [],
  [11, 5],
  [2, 2],
  [8, 3, 2, 3],
  [5, 3],
  [6, 2, 2, 2, 2, 2],
  [14, 2],
  [2, 6],
];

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

/** A sky has more satellites than there are such colours. The rest take the solutions' spare ones. */
export function categoryColor(index: number): SeriesColor {
  return (
    CATEGORY_COLORS.at(index) ??
    solutionColor(SOLUTIONS_PER_PATTERN + index - CATEGORY_COLORS.length)
  );
}

const DASHES_BY_COLOR = new Map<string, readonly number[]>(
  SOLUTION_COLORS.map((color, index) => [
    color,
    DASH_PATTERNS_PX[Math.floor(index / SOLUTIONS_PER_PATTERN)],
  ]),
);

/** The dashes of every line of a colour, as `setLineDash` takes them. Empty for a solid line. */
export function dashesPxOf(color: string): readonly number[] {
  return DASHES_BY_COLOR.get(color) ?? [];
}

/** The opacity of each of so many areas that lie on one another. Together they stay see-through. */
export function areaOpacity(count: number): number {
  return Math.min(0.16, 0.64 / count);
}

/** Colours are named by their role. The window's theme and the report each give the names values. */

/**
 * The solutions' colours. The first eight follow Okabe and Ito's colour-blind-safe set. Each later
 * one is the colour farthest in Oklab from all before it (Glasbey's method) that has a contrast of
 * at least 3:1 with the background. A solution has the same hue in both themes.
 */
// prettier-ignore
export const SOLUTION_PALETTE = {
  light: [
    '#0072b2', '#d55e00', '#008a64', '#b85c94', '#947d00', '#5b48c4', '#3a9bc7', '#7a4a2b',
    '#801571', '#d056ff', '#005725', '#39456e', '#b006bb', '#fd3972', '#755e87', '#a88278',
    '#38a017', '#7978fb', '#e41ea8', '#3a6764', '#b80f79', '#940015', '#0a28d2', '#5c6c14',
    '#719872', '#7e05b4', '#5b8092', '#9081bd', '#9c5859', '#127eee', '#6c435f', '#8c3f91',
    '#f12e1d', '#b657cc', '#707958', '#514815', '#7048fd', '#298509', '#d67069', '#aa5f04',
    '#23504e', '#dd0968', '#530dd2', '#0256a9', '#9f3501', '#9f2d4a', '#035ede', '#819808',
    '#e356a2', '#be7c1c', '#9e3bed', '#9262b3', '#ee45d4', '#ba75be', '#339797', '#156f41',
    '#5f83d4', '#135f83', '#8e0049', '#846324', '#6d3783', '#92768f', '#b33ca0', '#8947c5',
  ],
  dark: [
    '#56b4e9', '#f0a030', '#2cc79c', '#e096c0', '#f0e442', '#a395f5', '#b5ecf5', '#c08a68',
    '#ca13b3', '#886499', '#258343', '#4d69f4', '#ee5cf8', '#e0065b', '#a95dda', '#b3543c',
    '#56e829', '#bbc0f1', '#ca62a1', '#689693', '#fe38ad', '#fcc0ba', '#6584c9', '#879f18',
    '#99e89b', '#a290b0', '#2a7899', '#8b45fa', '#9c7574', '#4699fe', '#fd7ad6', '#f5adf9',
    '#f93825', '#cc77df', '#b3bd99', '#847514', '#8475f9', '#4dc22e', '#cf6963', '#cc7200',
    '#44e5dd', '#c04d6e', '#6e64c8', '#2d74ca', '#eaa48c', '#fd3972', '#99accb', '#abc54b',
    '#d43691', '#f9be78', '#9c7ac2', '#d59bff', '#fccdf1', '#d23edd', '#2cb3b3', '#1ea662',
    '#6c7a99', '#439ccc', '#c68196', '#fde0b0', '#af30dc', '#af4da9', '#e25aca', '#b76efe',
  ],
};

export type SolutionColor = `solution-${number}`;

export const SOLUTION_COLORS = SOLUTION_PALETTE.light.map(
  (_, index): SolutionColor => `solution-${index + 1}`,
);

/**
 * The eye tells only so many colours apart, so each further group of this many has its own dashes.
 */
const SOLUTIONS_PER_PATTERN = 8;

/**
 * A pattern gives the lengths of dash and gap in turn. Each repeats within 16 px, the length of a
 * pattern on the globe.
 */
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

/** These colour what is not a solution, such as satellites, axes and the parts of DOP. */
export const CATEGORY_COLORS = [
  'category-1',
  'category-2',
  'category-3',
  'category-4',
  'category-5',
  'category-6',
] as const;

/** These colour a quantity, from its low values to its high ones. */
export const RAMP_COLORS = ['ramp-1', 'ramp-2', 'ramp-3', 'ramp-4', 'ramp-5', 'ramp-6'] as const;

export type SeriesColor =
  | SolutionColor
  | (typeof CATEGORY_COLORS)[number]
  | (typeof RAMP_COLORS)[number]
  | 'text'
  | 'muted'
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

/** The dashes of every line of a colour, as `setLineDash` takes them. A solid line has none. */
export function dashesPxOf(color: string): readonly number[] {
  return DASHES_BY_COLOR.get(color) ?? [];
}

/**
 * The opacity of each of `count` overlapping areas, chosen so that together they stay translucent.
 */
export function areaOpacity(count: number): number {
  return Math.min(0.16, 0.64 / count);
}

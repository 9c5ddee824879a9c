import { useSyncExternalStore } from 'react';

const SOLUTION_COLORS = [
  'solution-1',
  'solution-2',
  'solution-3',
  'solution-4',
  'solution-5',
  'solution-6',
  'solution-7',
  'solution-8',
] as const;

const COLOR_NAMES = [
  'surface',
  'line',
  'text',
  'muted',
  'poor',
  'water',
  'land',
  'border',
  'grid',
  ...SOLUTION_COLORS,
] as const;

/** A variable of theme.css. */
export type ColorName = (typeof COLOR_NAMES)[number];

/** The theme's colours as a canvas needs them. */
export type Palette = Record<ColorName, string>;

export function solutionColor(index: number): ColorName {
  return SOLUTION_COLORS[index % SOLUTION_COLORS.length];
}

export function cssColor(name: ColorName): string {
  return `var(--${name})`;
}

export function canvasFont(sizePx: number): string {
  return `${sizePx}px "Inter Variable", system-ui, sans-serif`;
}

/** Only an element's computed colour resolves light-dark(). */
function readPalette(): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  const entries = COLOR_NAMES.map((name) => {
    probe.style.color = cssColor(name);
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  return Object.fromEntries(entries) as Palette;
}

let palette: Palette | undefined;
const listeners = new Set<() => void>();

function renewPalette(): void {
  palette = undefined;
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

matchMedia('(prefers-color-scheme: dark)').addEventListener('change', renewPalette);
// Canvases that were drawn before the font arrived need drawing again.
document.fonts.addEventListener('loadingdone', renewPalette);

export function usePalette(): Palette {
  return useSyncExternalStore(subscribe, () => (palette ??= readPalette()));
}

import { useSyncExternalStore } from 'react';
import type { Preferences } from '@shared/preferences';
import {
  CATEGORY_COLORS,
  RAMP_COLORS,
  SOLUTION_COLORS,
  SOLUTION_PALETTE,
} from '@shared/view/colors';

const COLOR_NAMES = [
  'surface',
  'line',
  'text',
  'muted',
  'poor',
  'fault',
  'water',
  'land',
  'border',
  'grid',
  ...SOLUTION_COLORS,
  ...CATEGORY_COLORS,
  ...RAMP_COLORS,
] as const;

/** Each is the name of a CSS variable of the theme. */
export type ColorName = (typeof COLOR_NAMES)[number];

/** A canvas cannot read CSS variables, so a palette holds their values. */
export type Palette = Record<ColorName, string>;

for (const [index, name] of SOLUTION_COLORS.entries()) {
  const { light, dark } = SOLUTION_PALETTE;
  document.documentElement.style.setProperty(
    `--${name}`,
    `light-dark(${light[index]}, ${dark[index]})`,
  );
}

export function withAlpha(color: string, alpha: number): string {
  return `rgb(from ${color} r g b / ${alpha})`;
}

export function cssColor(name: ColorName): string {
  return `var(--${name})`;
}

export function canvasFont(sizePx: number): string {
  return `${sizePx}px "Inter Variable", system-ui, sans-serif`;
}

/**
 * Reads the colours of the window's theme, or of the given one. Only a computed colour resolves
 * light-dark().
 */
export function readPalette(colorScheme = ''): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.colorScheme = colorScheme;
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

const systemDark = matchMedia('(prefers-color-scheme: dark)');

export function applyTheme(theme: Preferences['theme']): void {
  document.documentElement.dataset.theme = theme;
  renewPalette();
}

export function isDarkTheme(): boolean {
  const { theme = 'system' } = document.documentElement.dataset;
  return theme === 'system' ? systemDark.matches : theme === 'dark';
}

systemDark.addEventListener('change', renewPalette);
// Canvases that were drawn before the font arrived need drawing again.
document.fonts.addEventListener('loadingdone', renewPalette);

export function usePalette(): Palette {
  return useSyncExternalStore(subscribe, () => (palette ??= readPalette()));
}

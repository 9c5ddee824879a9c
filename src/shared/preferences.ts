import * as z from 'zod';
import { group, list, quantity, textSchema } from './fields';
import { POOR_GDOP } from './run/summary';

const TILE_URL = /^(https?:\/\/)(\{s\}\.)?([a-z\d.-]+(?::\d{1,5})?)\/\S*$/i;
const TILE_PLACEHOLDERS = /\{(?:s|z|x|-?y|r)\}/g;

/** The hosts that a tile URL may reach, as a content security policy writes them. */
export function tileSource(tileUrl: string): string | undefined {
  const match = TILE_URL.exec(tileUrl);
  return match ? `${match[1]}${match[2] ? '*.' : ''}${match[3]}` : undefined;
}

function isTileUrl(url: string): boolean {
  const hasTileIndices = [/\{z\}/, /\{x\}/, /\{-?y\}/].every((placeholder) =>
    placeholder.test(url),
  );
  return TILE_URL.test(url) && hasTileIndices && !/[{}]/.test(url.replace(TILE_PLACEHOLDERS, ''));
}

const idSchema = z.string().max(40);

export const poorGdopSchema = quantity(
  POOR_GDOP,
  '',
  [1, 10_000],
  'GDOP over which geometry is poor',
);

export const preferencesSchema = group({
  theme: z
    .enum(['system', 'light', 'dark'], { error: 'must be system, light or dark' })
    .default('system'),
  poorGdop: poorGdopSchema,
  /** The ids of the chosen plots, as `series/catalog.ts` has them. */
  plots: list(idSchema, [0, 100], 'plots').default(['error-size', 'dop', 'modes']),
  /** Each group of panels has the share of each of its panels, in percent. */
  layouts: z.record(idSchema, z.record(idSchema, z.number().min(0).max(100))).default({}),
  isGlobeHidden: z.boolean().default(false),
  /** The template of an online map's tiles. It is empty if none is used. */
  tileUrl: textSchema(2000)
    .refine((url) => url === '' || isTileUrl(url), {
      error: 'must be like https://tiles.example.org/{z}/{x}/{y}.png',
    })
    .default(''),
  tileCredit: textSchema(200).default(''),
});

export type Preferences = z.output<typeof preferencesSchema>;

import type * as z from 'zod';
import { group, quantity } from '@shared/fields';
import { defineFamily } from '../family';
import { AccelerationMotion } from '../models/accelerationMotion';
import { SequentialFilter } from '../sequentialFilter';

export function accelerationParameters(
  defaultQa: number,
): Record<'qa' | 'beta', z.ZodDefault<z.ZodNumber>> {
  return {
    qa: quantity(defaultQa, 'm²/s⁵', [0, 1e6], 'Spectral density of the acceleration noise'),
    beta: quantity(0.05, '1/s', [0, 100], 'Inverse correlation time of the acceleration'),
  };
}

export const adr = defineFamily({
  name: 'adr',
  description: 'Acceleration dead reckoning: 12 states, fixed process noise',
  parameters: group(accelerationParameters(0.225)),
  solve: (recording, { qa, beta }) =>
    new SequentialFilter(recording, new AccelerationMotion(qa, beta)).solve(),
});

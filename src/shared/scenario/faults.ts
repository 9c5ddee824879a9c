/** What goes wrong during a flight, unknown to the receiver. */
import type * as z from 'zod';
import { group, list, quantity, requiredQuantity } from '../fields';
import { LIMITS } from '../limits';
import { satelliteIdSchema } from './sky';

const LONGEST_S = 1e7;
const COUNTS = [0, LIMITS.faults] as const;

const startS = requiredQuantity('s', [0, LONGEST_S], 'When it starts');
const durationS = quantity(LONGEST_S, 's', [0, LONGEST_S], 'How long it lasts');

export const faultsSchema = group({
  clockRamps: list(
    group({
      id: satelliteIdSchema,
      startS,
      durationS,
      rateNsps: requiredQuantity('ns/s', [-1e6, 1e6], 'How fast the satellite’s clock runs away'),
    }),
    COUNTS,
    'clock ramps',
  ).default([]),
  outages: list(group({ startS, durationS }), COUNTS, 'outages').default([]),
  altimeterFailures: list(group({ startS, durationS }), COUNTS, 'failures').default([]),
});

export type FaultSettings = z.output<typeof faultsSchema>;

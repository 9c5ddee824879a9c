import type * as z from 'zod';
import { choice, group, quantityOr } from '@shared/fields';
import { defineFamily } from '../family';
import { ImmFilter, type ImmDesign } from '../imm/immFilter';
import { MODES } from '../imm/modes';
import { smoothImm } from '../smoothing/immSmoother';

const parameters = group({
  gate: quantityOr('off', 25, '', [1, 1e6], 'χ² above which a measurement is rejected'),
  gyro: choice(['use', 'ignore'], 'What to do with a gyro, if there is one'),
});

function designOf({ gate, gyro }: z.output<typeof parameters>): ImmDesign {
  return { modes: MODES, gate: gate === 'off' ? Infinity : gate, usesGyro: gyro === 'use' };
}

export const imm = defineFamily({
  name: 'imm',
  description: 'Switches between ways of flying, and estimates the range errors',
  parameters,
  solve: (recording, settings) => new ImmFilter(recording, designOf(settings)).solve(),
});

export const smoother = defineFamily({
  name: 'smoother',
  description: 'The best track after the flight, from all of its measurements',
  parameters,
  solve: (recording, settings) => smoothImm(recording, designOf(settings)),
});

import { group, quantity } from '@shared/fields';
import { AidalaDavisRule } from '../adaptation/aidalaDavisRule';
import { defineFamily } from '../family';
import { AccelerationMotion } from '../models/accelerationMotion';
import { SequentialFilter } from '../sequentialFilter';
import { accelerationParameters } from './adr';

export const aidalaDavis = defineFamily({
  name: 'aidala-davis',
  description: 'adr, with process noise that rises and falls with the recent residuals',
  parameters: group({
    ...accelerationParameters(0.01875),
    gamma: quantity(0.707, '', [0, 0.999], 'Memory of the performance index'),
    sMin: quantity(0.1, '', [1e-6, 1], 'Least weight of the process noise'),
    sMax: quantity(1000, '', [1, 1e9], 'Greatest weight of the process noise'),
  }),
  solve(recording, { qa, beta, ...settings }) {
    const motion = new AccelerationMotion(qa, beta);
    const rule = new AidalaDavisRule(settings, motion, recording.timeS.length);
    return new SequentialFilter(recording, motion, rule).solve();
  },
});

import { group, quantity, wholeQuantity } from '@shared/fields';
import { solveEpochByEpoch } from '../batch/leastSquaresFilter';
import { defineFamily } from '../family';

export const leastSquares = defineFamily({
  name: 'least-squares',
  description: 'A fix from the latest measurements alone, with no memory',
  parameters: group({
    cycles: wholeQuantity(
      3,
      [2, 20],
      'Measurement cycles in a fix, if the receiver has one channel',
    ),
    maxSigma: quantity(5000, 'm', [1, 1e6], 'Position σ above which there is no fix'),
  }),
  make: solveEpochByEpoch,
});

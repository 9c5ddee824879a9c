import { floorIndex } from '@shared/numbers';
import { ownSolutions } from '@shared/view/shownSolution';
import type { OpenRun } from '@shared/run/summary';
import { errorSizesM } from '@shared/series/statePlots';

/** Where poor geometry does the most harm to any solution. If it is never poor, the start. */
export function openingEpoch(open: OpenRun): number {
  const { timeS } = open.run.recording;
  let worst = { epoch: 0, errorM: 0 };
  for (const errorsM of ownSolutions(open).map(errorSizesM)) {
    for (const { startS, endS } of open.summary.poorGeometry) {
      for (let epoch = floorIndex(timeS, startS); timeS[epoch] < endS; epoch++) {
        if (errorsM[epoch] > worst.errorM) worst = { epoch, errorM: errorsM[epoch] };
      }
    }
  }
  return worst.epoch;
}

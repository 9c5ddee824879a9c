/** The dilution of precision along a run, and the intervals in which it is poor. */
import { emptyColumns } from '../columns';
import { findIntervals, timesOf, type TimeInterval } from '../intervals';
import { hasAltimeter, type Geometry } from '../run/run';
import { POOR_GDOP } from '../run/summary';
import { dilutionOfPrecision, DOP_NAMES } from '../sky/dilution';
import { inViewFinder, type SkyWithoutGeometry, type Viewpoint } from './skyView';

/** The DOP at each epoch counts the satellites in view, and the altimeter if the rover has one. */
export function geometryOf(run: Viewpoint, sky: SkyWithoutGeometry): Geometry {
  const epochs = run.timeS.length;
  const geometry = emptyColumns([...DOP_NAMES, 'satellites'], epochs);
  const inViewAt = inViewFinder(run, sky);
  const withAltimeter = hasAltimeter(run);
  for (let epoch = 0; epoch < epochs; epoch++) {
    const inView = inViewAt(epoch);
    const dop = dilutionOfPrecision(inView, withAltimeter);
    geometry.gdop[epoch] = dop.gdop;
    geometry.northDop[epoch] = dop.northDop;
    geometry.eastDop[epoch] = dop.eastDop;
    geometry.downDop[epoch] = dop.downDop;
    geometry.clockDop[epoch] = dop.clockDop;
    geometry.satellites[epoch] = inView.length;
  }
  return geometry;
}

/** The intervals in which GDOP is over the threshold, or is undefined, which is worse still. */
export function poorGeometryIntervals(
  timeS: Float64Array,
  gdop: Float64Array,
  poorGdop = POOR_GDOP,
): TimeInterval[] {
  const excessAt = (epoch: number): number =>
    Number.isNaN(gdop[epoch]) ? Infinity : gdop[epoch] - poorGdop;
  return findIntervals(timeS.length, excessAt).map((interval) => timesOf(interval, timeS));
}

/** The first epoch with no fix, or else that of the highest GDOP. */
export function worstGeometryEpoch({ gdop }: Geometry): number {
  const noFix = gdop.findIndex(Number.isNaN);
  return noFix >= 0 ? noFix : gdop.indexOf(gdop.reduce((a, b) => Math.max(a, b)));
}

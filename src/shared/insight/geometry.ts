import { LevelFrame } from '../geodesy/levelFrame';
import { emptyColumns } from '../columns';
import { hasAltimeter, pathOf, type Geometry, type Recorded } from '../run/run';
import { POOR_GDOP } from '../run/summary';
import { placeOnTrack } from '../geodesy/track';
import { dilutionOfPrecision, DOP_NAMES } from '../sky/dilution';
import { satellitesInView } from '../sky/sky';
import { heardOnly } from './skyView';
import { findIntervals, timesOf, type TimeInterval } from '../intervals';

/** The geometry as seen from the receiver's path. */
export function geometryOf(run: Recorded): Geometry {
  const { timeS, earth } = run.recording;
  const geometry = emptyColumns([...DOP_NAMES, 'satellites'], timeS.length);
  const observer = new LevelFrame(earth);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    placeOnTrack(observer, pathOf(run), epoch);
    const inView = heardOnly(
      run,
      epoch,
      run.sky,
      satellitesInView(run.sky, observer, timeS[epoch]),
    );
    const dop = dilutionOfPrecision(inView, hasAltimeter(run));
    geometry.gdop[epoch] = dop.gdop;
    geometry.northDop[epoch] = dop.northDop;
    geometry.eastDop[epoch] = dop.eastDop;
    geometry.downDop[epoch] = dop.downDop;
    geometry.clockDop[epoch] = dop.clockDop;
    geometry.satellites[epoch] = inView.length;
  }
  return geometry;
}

/** The intervals in which GDOP is over the threshold, or undefined, which is worse still. */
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

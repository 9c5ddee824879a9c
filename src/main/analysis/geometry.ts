import { LevelFrame } from '@shared/geodesy/levelFrame';
import { emptyColumns } from '@shared/run/columns';
import type { Geometry, Run } from '@shared/run/run';
import { POOR_GDOP, type PoorGeometrySpell } from '@shared/run/summary';
import { placeOnTrack } from '@shared/run/track';
import { dilutionOfPrecision, DOP_NAMES } from '@shared/sky/dilution';
import { satellitesInView } from '@shared/sky/sky';

/** The geometry as seen from the true path. */
export function geometryOf(run: Pick<Run, 'recording' | 'truth' | 'sky'>): Geometry {
  const { timeS, earth } = run.recording;
  const geometry = emptyColumns([...DOP_NAMES, 'satellites'], timeS.length);
  const observer = new LevelFrame(earth);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    placeOnTrack(observer, run.truth.states, epoch);
    const inView = satellitesInView(run.sky, observer, timeS[epoch]);
    const dop = dilutionOfPrecision(inView);
    for (const name of DOP_NAMES) geometry[name][epoch] = dop[name];
    geometry.satellites[epoch] = inView.length;
  }
  return geometry;
}

/** The spells in which GDOP is over the threshold, or undefined, which is worse still. */
export function poorGeometrySpells(timeS: Float64Array, gdop: Float64Array): PoorGeometrySpell[] {
  const spells: PoorGeometrySpell[] = [];
  let current: PoorGeometrySpell | null = null;
  let worstGdop = 0;
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    const value = Number.isNaN(gdop[epoch]) ? Infinity : gdop[epoch];
    if (current) current.endS = timeS[epoch];
    if (value <= POOR_GDOP) {
      current = null;
      worstGdop = 0;
      continue;
    }
    if (!current) {
      current = { startS: timeS[epoch], endS: timeS[epoch], worstS: timeS[epoch] };
      spells.push(current);
    }
    if (value > worstGdop) {
      worstGdop = value;
      current.worstS = timeS[epoch];
    }
  }
  return spells;
}

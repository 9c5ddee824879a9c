import { ObservationStatus, STANDING_NAMES } from '../run/receiver';
import type { Run } from '../run/run';
import { satellitesInView, type LookAngles } from '../sky/sky';
import { toDegrees } from '../units';
import { standingsAt } from './hearing';
import { receiverFrameAt } from './skyView';

export const IN_VIEW = 'in view';

export interface ListedSatellite {
  id: string;
  /** Missing for one that is heard but cannot be placed. */
  angles?: LookAngles;
  /** IN_VIEW, or why it is not used. */
  state: string;
}

/** The satellites over the horizon, and then any others that a real receiver hears. */
export function listedAt(run: Run, epoch: number, maskDeg: number): ListedSatellite[] {
  const { sky, recording } = run;
  const standings = standingsAt(recording, epoch);
  const stateOf = (id: string, elevationRad: number): string => {
    const standing = standings ? standings.get(id) : ObservationStatus.valid;
    if (standing === undefined) return 'not heard';
    if (standing > ObservationStatus.masked) return STANDING_NAMES[standing];
    return toDegrees(elevationRad) < maskDeg ? 'masked' : IN_VIEW;
  };

  const observer = receiverFrameAt(run, epoch);
  const risen = satellitesInView({ ...sky, maskRad: 0 }, observer, recording.timeS[epoch]).map(
    (angles): ListedSatellite => {
      const { id } = sky.satellites[angles.satellite];
      return { id, angles, state: stateOf(id, angles.elevationRad) };
    },
  );
  const unplaced = [...(standings ?? [])]
    .filter(([id]) => !risen.some((each) => each.id === id))
    .map(([id, standing]) => ({ id, state: STANDING_NAMES[standing] }));
  return [...risen, ...unplaced];
}

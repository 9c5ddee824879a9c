import type { FilterInput } from '../filterInput';

/** A satellite that the receiver has not tried for so long has set, and gives up its states. */
const FORGET_AFTER_S = 120;

/** Which place in the state vector each satellite has. Only `count` depends on later epochs. */
export interface SatelliteSlots {
  count: number;
  /** By measurement. */
  slotOf: Int16Array;
  /** By epoch, the satellites that have just risen, by the slots that they take over. */
  takenOver: Map<number, Map<number, number>>;
}

export function assignSlots({ timeS, measurements }: FilterInput): SatelliteSlots {
  const { firstOfEpoch, source } = measurements;
  const slotOf = new Int16Array(source.length);
  const takenOver = new Map<number, Map<number, number>>();
  const slots: { owner: number; triedAtS: number }[] = [];

  timeS.forEach((nowS, epoch) => {
    const isLive = ({ triedAtS }: (typeof slots)[number]): boolean =>
      nowS - triedAtS <= FORGET_AFTER_S;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const owner = source[index];
      if (owner < 0 || !measurements.isValid[index]) continue;
      let slot = slots.findIndex((each) => each.owner === owner && isLive(each));
      if (slot < 0) {
        const free = slots.findIndex((each) => !isLive(each));
        slot = free < 0 ? slots.length : free;
        takenOver.set(epoch, new Map(takenOver.get(epoch)).set(slot, owner));
      }
      slots[slot] = { owner, triedAtS: nowS };
      slotOf[index] = slot;
    }
  });
  return { count: slots.length, slotOf, takenOver };
}

/** A stretch of epochs, both ends included. */
export interface Spell {
  first: number;
  last: number;
  worst: number;
}

/**
 * The spells in which `excessAt` is positive. Where it is NaN, as between one satellite's slots,
 * the epoch neither starts nor ends a spell. Up to `bridgedEpochs` good epochs do not end one.
 */
export function findSpells(
  epochs: number,
  excessAt: (epoch: number) => number,
  bridgedEpochs = 0,
): Spell[] {
  const spells: Spell[] = [];
  let worstExcess = 0;
  let goodEpochs = Infinity;
  for (let epoch = 0; epoch < epochs; epoch++) {
    const excess = excessAt(epoch);
    if (excess <= 0) goodEpochs++;
    if (!(excess > 0)) continue;

    if (goodEpochs > bridgedEpochs) {
      spells.push({ first: epoch, last: epoch, worst: epoch });
      worstExcess = excess;
    }
    const spell = spells[spells.length - 1];
    spell.last = epoch;
    goodEpochs = 0;
    if (excess > worstExcess) {
      worstExcess = excess;
      spell.worst = epoch;
    }
  }
  return spells;
}

export interface TimedSpell {
  /** Its first epoch. */
  startS: number;
  /** The first epoch after it, or the last of the run. */
  endS: number;
  worstS: number;
}

export function timesOf({ first, last, worst }: Spell, timeS: Float64Array): TimedSpell {
  const after = Math.min(last + 1, timeS.length - 1);
  return { startS: timeS[first], endS: timeS[after], worstS: timeS[worst] };
}

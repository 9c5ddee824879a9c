import { splitWhere } from '@shared/numbers';

/** A track has every epoch this near the playhead, and this many points in all farther off. */
const NEAR_EPOCHS = 120;
const FAR_POINTS = 400;

/** Chooses the epochs of a track to draw, in a time that does not grow with its length. */
export class ThinnedTrack {
  private readonly farEpochs: number[] = [];
  /** How many epochs are missing up to each. Two with the same count have no gap between them. */
  private readonly missingCounts: Int32Array;

  constructor(private readonly latRad: Float64Array) {
    const stride = Math.ceil(latRad.length / FAR_POINTS);
    this.missingCounts = new Int32Array(latRad.length);
    let missing = 0;
    for (let epoch = 0; epoch < latRad.length; epoch++) {
      if (Number.isNaN(latRad[epoch])) missing++;
      this.missingCounts[epoch] = missing;
      if (epoch % stride === 0 || epoch === latRad.length - 1) this.farEpochs.push(epoch);
    }
  }

  /** The epochs of each unbroken line, which takes at least two. */
  stretchesAround(epoch: number): number[][] {
    const { latRad, farEpochs, missingCounts } = this;
    const first = Math.max(0, epoch - NEAR_EPOCHS);
    const last = Math.min(latRad.length - 1, epoch + NEAR_EPOCHS);
    const wanted = [
      ...farEpochs.filter((each) => each < first),
      ...Array.from({ length: last - first + 1 }, (_, i) => first + i),
      ...farEpochs.filter((each) => each > last),
    ];
    const stretches = splitWhere(
      wanted.filter((each) => !Number.isNaN(latRad[each])),
      (before, after) => missingCounts[before] !== missingCounts[after],
    );
    return stretches.filter(({ length }) => length > 1);
  }
}

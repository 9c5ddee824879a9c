/** Replaces each NaN by the line between the values either side, or at an end by the nearest value. */
export function fillGaps(values: Float64Array, along: Float64Array): void {
  let before = -1;
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    for (let gap = before + 1; gap < i; gap++) {
      const share = (along[gap] - along[before]) / (along[i] - along[before]) || 0;
      values[gap] = before < 0 ? value : values[before] + share * (value - values[before]);
    }
    before = i;
  });
  values.fill(values[before], before + 1);
}

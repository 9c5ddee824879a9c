/**
 * Products and solves of square matrices that are stored row by row. The smoother needs several at
 * every epoch, and `ml-matrix` would spend most of that time on allocating its results.
 */

/**
 * A pivot that is a smaller share than this of its diagonal element is taken to be rounding error.
 */
const MIN_PIVOT_SHARE = 1e-14;

/** sum ← sum + A S Aᵀ, for a symmetric S. Only the lower triangle of `sum` is then valid. */
export function addCongruence(
  sum: Float64Array,
  a: Float64Array,
  symmetric: Float64Array,
  scratch: Float64Array,
  size: number,
): void {
  scratch.fill(0);
  addProductWithTranspose(scratch, a, symmetric, size, false);
  addProductWithTranspose(sum, scratch, a, size, true);
}

/**
 * sum ← sum + A Bᵀ. It takes two rows of each at a time, which halves the reads from memory. The
 * last row of an odd size is paired with itself.
 */
function addProductWithTranspose(
  sum: Float64Array,
  a: Float64Array,
  b: Float64Array,
  size: number,
  isLowerOnly: boolean,
): void {
  for (let i = 0; i < size; i += 2) {
    const a0 = i * size;
    const a1 = i + 1 < size ? a0 + size : a0;
    const end = isLowerOnly ? i + 1 : size;
    for (let j = 0; j < end; j += 2) {
      const b0 = j * size;
      const b1 = j + 1 < size ? b0 + size : b0;
      const j1 = j + 1 < size ? j + 1 : j;
      let sum00 = sum[a0 + j];
      let sum01 = sum[a0 + j1];
      let sum10 = sum[a1 + j];
      let sum11 = sum[a1 + j1];
      for (let k = 0; k < size; k++) {
        const left0 = a[a0 + k];
        const left1 = a[a1 + k];
        const right0 = b[b0 + k];
        const right1 = b[b1 + k];
        sum00 += left0 * right0;
        sum01 += left0 * right1;
        sum10 += left1 * right0;
        sum11 += left1 * right1;
      }
      sum[a0 + j] = sum00;
      sum[a0 + j1] = sum01;
      sum[a1 + j] = sum10;
      sum[a1 + j1] = sum11;
    }
  }
}

/**
 * Factors a positive semi-definite S as L Lᵀ in place, reading only its lower triangle. It leaves L
 * below the diagonal, Lᵀ above it, and the reciprocals of L's diagonal on it. A state that has no
 * variance of its own gets a 0 there, so that `divideByCholesky` applies a generalised inverse.
 */
export function factorCholesky(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j <= i; j++) {
      const other = j * size;
      let rest = matrix[row + j];
      for (let k = 0; k < j; k++) rest -= matrix[row + k] * matrix[other + k];
      if (j < i) {
        matrix[other + i] = matrix[row + j] = rest * matrix[other + j];
      } else {
        matrix[row + i] = rest > MIN_PIVOT_SHARE * matrix[row + i] ? 1 / Math.sqrt(rest) : 0;
      }
    }
  }
}

/** B ← B S⁻¹, by forward and back substitution, two rows at a time. */
export function divideByCholesky(b: Float64Array, factor: Float64Array, size: number): void {
  for (let i = 0; i < size; i += 2) {
    const row0 = i * size;
    const row1 = i + 1 < size ? row0 + size : row0;
    const substitute = (j: number, from: number, to: number): void => {
      const factorRow = j * size;
      let rest0 = b[row0 + j];
      let rest1 = b[row1 + j];
      for (let k = from; k < to; k++) {
        const element = factor[factorRow + k];
        rest0 -= element * b[row0 + k];
        rest1 -= element * b[row1 + k];
      }
      b[row0 + j] = rest0 * factor[factorRow + j];
      b[row1 + j] = rest1 * factor[factorRow + j];
    };
    for (let j = 0; j < size; j++) substitute(j, 0, j);
    for (let j = size - 1; j >= 0; j--) substitute(j, j + 1, size);
  }
}
